"""Scatter charts in the house style."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from openpyxl.chart import ScatterChart
from openpyxl.chart.axis import ChartLines
from openpyxl.chart.data_source import AxDataSource, NumDataSource, NumRef, StrRef
from openpyxl.chart.legend import Legend, LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import (
    CharacterProperties,
    Paragraph,
    RegularTextRun,
)
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange

from xlslab.templates.parts.page import Page
from xlslab.templates.parts.styles import NAVY

COLOURS = ("1F5FA8", "D9730D", "2A9D6F", "8E5BB5", "56B4E9", "A6761D", "CC79A7", "667085")

_COPIES = "Plotted"
_MARKERS = {"points": 8, "marks": 5, "dots": 3}  # their sizes


@dataclass(frozen=True)
class Axis:
    title: str
    unit: str = ""
    """A formula for a unit that can change. Calc follows a cell in the legend, not in a title."""
    digits: str = "General"
    log: bool = False
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True)
class Curve:
    """Cells of `page`. A label that starts with "=" is the address of a cell there too.

    A curve with no label is left out of the legend.
    """

    label: str
    page: Page
    x: str
    y: str
    colour: str = ""
    style: Any = "solid"
    """A line's "solid", "dash" or "sysDot"; a thick "bar"; or "points", "marks" or "dots"."""


def plot(page: Page, where: str, title: str, x: Axis, y: Axis, curves: Sequence[Curve]) -> None:
    """Draw a chart over exactly the cells `where`."""
    chart: Any = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    chart.title = _title(title, 1200)
    unlisted = [LegendEntry(n, delete=True) for n, curve in enumerate(curves) if not curve.label]
    chart.legend = Legend(legendPos="b", legendEntry=unlisted, overlay=False)
    chart.roundedCorners = False
    chart.x_axis.axPos = "b"
    for axis, wanted in ((chart.x_axis, x), (chart.y_axis, y)):
        axis.delete = False  # openpyxl's default hides the axis in Excel
        axis.title = _title(wanted.title, 1000)
        axis.number_format, axis.crosses = wanted.digits, "min"
        axis.numFmt.sourceLinked = False
        axis.scaling.min, axis.scaling.max = wanted.low, wanted.high
        axis.scaling.logBase = 10 if wanted.log else None
        axis.majorGridlines = _gridlines("D9DDE3")
        axis.minorGridlines = _gridlines("F0F2F5") if wanted.log else None
    chart.series = [_series(curve, index) for index, curve in enumerate(curves)]
    if x.unit or y.unit:
        chart.series.append(_key_to_units(page, (x, y), chart.series[0], len(curves)))
    left, top, right, bottom = CellRange(where).bounds
    chart.anchor = TwoCellAnchor(
        _from=AnchorMarker(col=left - 1, row=top - 1), to=AnchorMarker(col=right, row=bottom)
    )
    page.sheet.add_chart(chart)


def _key_to_units(page: Page, axes: Sequence[Axis], like: XYSeries, index: int) -> XYSeries:
    """Make a series that draws nothing, and whose label gives the units."""
    names = (f'"{x.title.split()[0]} ("&{x.unit}&")"' for x in axes if x.unit)
    label = _copied(page, ["=" + '&", "&'.join(names)])
    unseen = GraphicalProperties(ln=LineProperties(noFill=True))
    return XYSeries(
        idx=index,
        order=index,
        tx=SeriesLabel(StrRef(label)),
        spPr=unseen,
        marker=Marker("none"),
        xVal=like.xVal,
        yVal=like.yVal,
        smooth=False,
    )


def _numbers(page: Page, where: str) -> NumRef:
    """A column of points. Results of array formulas are drawn from plain copies of them.

    Without the extension, LibreOffice discards an array formula's stored results but keeps a plain
    formula's, so the charts still show there and in the previewers built on it.
    """
    area = CellRange(where)
    if all(area.isdisjoint(array) for array in page.arrays):
        return NumRef(page.reference(where))
    sources = (page.sheet.cell(row, area.min_col).coordinate for row, _ in area.cells)
    return NumRef(_copied(page, [f"={page.reference(source)}" for source in sources]))


def _copied(page: Page, formulas: Sequence[str]) -> str:
    """Put formulas in a new column of the charts' own sheet, and give its address."""
    workbook = page.workbook
    copies = workbook[_COPIES] if _COPIES in workbook else workbook.create_sheet(_COPIES)
    copies.sheet_state = "hidden"
    column = copies.max_column + bool(copies["A1"].value)
    for row, formula in enumerate(formulas, 1):
        copies.cell(row, column, formula)
    letter = get_column_letter(column)
    return f"{_COPIES}!${letter}$1:${letter}${len(formulas)}"


def _title(text: str, size: int) -> Title:
    font = CharacterProperties(sz=size, b=size > 1000, solidFill=NAVY)
    paragraph = Paragraph(r=[RegularTextRun(font, text)])
    return Title(Text(rich=RichText(p=[paragraph])), overlay=False)


def _gridlines(colour: str) -> ChartLines:
    return ChartLines(GraphicalProperties(ln=LineProperties(solidFill=colour)))


def _series(curve: Curve, index: int) -> XYSeries:
    colour = curve.colour or COLOURS[index % len(COLOURS)]
    label = SeriesLabel(v=curve.label or "Mark")
    if curve.label.startswith("="):
        label = SeriesLabel(StrRef(curve.page.reference(curve.label[1:])))
    if curve.style in _MARKERS:
        line = LineProperties(noFill=True)
        paint = GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour))
        marker = Marker("circle", _MARKERS[curve.style], paint)
    elif curve.style == "bar":
        line, marker = LineProperties(w=70000, solidFill=colour, cap="flat"), Marker("none")
    else:
        line, marker = (
            LineProperties(
                w=22000 if curve.label else 9000, solidFill=colour, prstDash=curve.style
            ),
            Marker("none"),
        )
    return XYSeries(
        idx=index,
        order=index,
        tx=label,
        spPr=GraphicalProperties(ln=line, solidFill=colour),
        marker=marker,
        xVal=AxDataSource(_numbers(curve.page, curve.x)),
        yVal=NumDataSource(_numbers(curve.page, curve.y)),
        smooth=False,
    )
