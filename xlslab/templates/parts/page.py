"""One worksheet in the house style: a grid of equal columns, with labels merged over several."""

from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass
from typing import Any

from openpyxl import Workbook
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from openpyxl.utils import (
    absolute_coordinate,
    coordinate_to_tuple,
    get_column_letter,
    quote_sheetname,
)
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.properties import PageSetupProperties

from xlslab.templates.parts.long_columns import MOST_STYLED, put_off
from xlslab.templates.parts.rules import Rule
from xlslab.templates.parts.styles import ALARM, AMBER, STYLES, solid
from xlslab.templates.parts.words import chain, checked, clause
from xlslab.xlsx.addresses import Place

_NO_ADD_IN = (
    "No answer: the xlslab add-in is missing, or did not start. Install it, or ask for a copy "
    "that was made with xlslab calc --values."
)
_HIDDEN = {"Working", "Checks", "Words", "Search", "Units"}
_UNPRINTED = {"Materials", "Microbes", "Curves", "Weather", "Readings"}  # up to hundreds of pages
_RELABELLED = "No answer: a unit's label or a heading was changed, which converts nothing."


@dataclass(frozen=True)
class Field:
    """A labelled, named cell: an input if it has a rule, otherwise a formula."""

    label: str
    name: str
    value: float | str | None
    unit: str = ""
    rule: Rule | None = None
    digits: str = "General"
    is_answer: bool = False


class Page:
    def __init__(
        self,
        workbook: Workbook,
        name: str,
        title: str,
        subtitle: str,
        columns: int,
        width: float = 12,
    ) -> None:
        self.workbook = workbook
        self.sheet = workbook.create_sheet(name)
        self.arrays: list[CellRange] = []
        self.cells: dict[str, str] = {}
        """The address of each name."""
        self.labels: dict[str, str] = {}
        """The formula or text of each cell that gives an input's unit."""
        self._styles: dict[tuple[str, str], Any] = {}
        self.last_column = get_column_letter(columns + 1)
        self.sheet.sheet_view.showGridLines = False
        self.sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        self.sheet.page_setup.fitToHeight = 0
        self.sheet.page_setup.orientation = "landscape"
        margins = self.sheet.page_margins
        margins.left = margins.right = margins.top = margins.bottom = 0.4
        if name in _UNPRINTED:
            self.sheet.print_area = "A1"  # which is empty
        if name in _HIDDEN:
            self.hidden()
        self.widths(A=2, **{get_column_letter(n): width for n in range(2, columns + 2)})
        self.put(f"B1:{self.last_column}1", title, "title", height=32)
        self.put(f"B2:{self.last_column}2", subtitle, "note", height=20)

    def hidden(self) -> "Page":
        """Hide a working sheet. It does not print even if it is shown again."""
        self.sheet.sheet_state, self.sheet.print_area = "hidden", "A1"
        return self

    def print_on_one_page(self) -> None:
        self.sheet.page_setup.fitToHeight = 1

    def widths(self, **by_letter: float) -> None:
        for letter, width in by_letter.items():
            self.sheet.column_dimensions[letter].width = width

    def put(
        self,
        where: str,
        value: Any,
        style: str = "value",
        digits: str = "General",
        name: str = "",
        height: float = 0,
    ) -> None:
        """Fill one cell, or one merged block of cells."""
        area = CellRange(where)
        first = self.sheet.cell(area.min_row, area.min_col)
        first.value = value
        self._style(where, style, digits)
        if ":" in where:
            self.sheet.merge_cells(where)
        if name:
            self.name(name, first.coordinate)
        if height:
            self.sheet.row_dimensions[first.row].height = height

    def text(self, where: str, text: str, style: str = "prose") -> None:
        """Text that stays text, even if it starts with "="."""
        self.put(where, text, style)
        cell = self.sheet[where.partition(":")[0]]
        cell.data_type, cell.quotePrefix = "s", True

    def summary(
        self,
        formula: str,
        name: str = "summary",
        *,
        portable: bool = False,
        height: float = 46,
        others: Sequence["Page"] = (),
    ) -> None:
        """The answer in words, at the top. Call it after the inputs, here and on `others`."""
        text = formula.removeprefix("=")
        labels = {p.reference(c): v for p in (self, *others) for c, v in p.labels.items()}
        if labels:
            tests = [
                f"{cell}={label[1:]}" if label.startswith("=") else f'{cell}="{label}"'
                for cell, label in labels.items()
            ]
            kept, cure = chain("labels_kept", tests, ",", "AND({})"), "convert the number"
            cure = "choose the units cell" if "units" in self.cells else cure
            undo = clause("relabelled", f'"{_RELABELLED} Undo that, and {cure} instead."')
            text = f"IF({kept},{text},{undo})"
        text = clause("headline", text)
        text = f'IF({text}="–","No answer: a cell holds an error.",{_with_minus_signs(text)})'
        if not portable:
            text = f'IF(ISNUMBER(DIFFUSIVITY(1,1,1)),{text},"{_NO_ADD_IN}")'
        self.put(f"B3:{self.last_column}3", f"={text}", "summary", name=name, height=height)
        self.highlight("B3", 'IFERROR(LEFT($B$3,9)="No answer",TRUE)', *ALARM)
        if name == "summary":
            self.name("hint", "B2")

    def doubts(self, call: str) -> None:
        """Under the answer, what SLABCHECK doubts in the call that gave it."""
        self.show_doubts(checked(call))

    def show_doubts(self, text: str, height: float = 28) -> None:
        text = f'SUBSTITUTE({_with_minus_signs(text)},"?.","?")'
        formula = f'=IF(LEFT(B3,9)="No answer","",TRIM({text}))'
        self.put(f"B4:{self.last_column}4", formula, "aside", name="doubts", height=height)
        self.highlight("B4", '$B$4<>""', *AMBER)

    def headings(self, corner: str, headings: Sequence[str]) -> None:
        """Over columns of inputs. They keep to one line, as other cells share their row."""
        self.row(corner, headings, "line header")
        self.labels |= {shifted(corner, 0, n): heading for n, heading in enumerate(headings)}

    def input(
        self, where: str, value: Any, rule: Rule, name: str = "", digits: str = "General"
    ) -> None:
        self.put(where, value, "input", digits, name)
        self._validate(where.partition(":")[0], rule)

    def inputs(
        self, corner: str, rows: int, values: Sequence[Any], rule: Rule, digits: str = "General"
    ) -> None:
        """A column of inputs, blank past the values."""
        where = block(corner, min(rows, MOST_STYLED), 1)
        self._style(where, "input", digits)
        self.numbers(corner, values)
        self._validate(where, rule)

    def numbers(self, corner: str, values: Sequence[Any]) -> None:
        """A column of any length, with no style."""
        top, column = coordinate_to_tuple(corner)
        for row, value in enumerate(values[:MOST_STYLED], top):
            self.sheet.cell(row, column).value = value
        rest = Place(self.sheet.title, top + MOST_STYLED, column)
        put_off(self.workbook, rest, values[MOST_STYLED:])

    def _validate(self, where: str, rule: Rule) -> None:
        first = where.partition(":")[0]
        validation = DataValidation(
            "list" if rule.is_list else "custom",
            formula1=rule.formula.format(first),
            showErrorMessage=rule.is_binding,
            errorStyle=None if rule.is_binding else "information",
            error="Choose from the list." if rule.is_list else f"Enter {rule.wanted}.",
            allow_blank=True,
        )
        validation.add(where)
        self.sheet.add_data_validation(validation)

    def fields(
        self, corner: str, heading: str, fields: Sequence[Field], span: int = 2, wide: int = 1
    ) -> None:
        """A heading, and under it rows of label (`span` columns), value (`wide` ones) and unit."""
        self.put(block(corner, 1, span + wide + 1), heading, "heading")
        for row, field in enumerate(fields, 1):
            self.put(block(shifted(corner, row, 0), 1, span), field.label, "label")
            where, unit = (
                block(shifted(corner, row, span), 1, wide),
                shifted(corner, row, span + wide),
            )
            if field.rule:
                self.input(where, field.value, field.rule, field.name, field.digits)
                self.labels |= {unit: field.unit} if field.unit else {}
            else:
                style = "answer" if field.is_answer else "value"
                self.put(where, field.value, style, field.digits, field.name)
            self.put(unit, field.unit or None, "unit")

    def row(
        self, corner: str, values: Iterable[Any], style: str = "value", digits: str = "General"
    ) -> None:
        for column, value in enumerate(values):
            self.put(shifted(corner, 0, column), value, style, digits)

    def column(self, corner: str, values: Iterable[Any], digits: str = "General") -> None:
        for row, value in enumerate(values):
            self.put(shifted(corner, row, 0), value, digits=digits)

    def fill_down(self, where: str, formula: str, digits: str = "General") -> None:
        """A formula in each cell of a column: {row} is its row, and {step} counts from 0."""
        area = CellRange(where)
        formulas = (
            formula.format(row=row, above=row - 1, below=row + 1, step=step)
            for step, (row, _) in enumerate(area.cells)
        )
        self.column(where.partition(":")[0], formulas, digits)

    def array(self, where: str, formula: str, digits: str = "General") -> None:
        """One call for many cells: a call through xlwings takes milliseconds."""
        self.sheet[where.partition(":")[0]] = ArrayFormula(where, formula)
        styled = CellRange(where)
        styled.max_row = min(styled.max_row, styled.min_row + MOST_STYLED - 1)
        self._style(styled.coord, "value", digits)
        self.arrays.append(CellRange(where))

    def name(self, name: str, where: str) -> None:
        assert name.casefold() not in map(str.casefold, self.workbook.defined_names), name
        self.cells[name] = where
        self.workbook.defined_names.add(DefinedName(name, attr_text=self.reference(where)))

    def reference(self, where: str) -> str:
        return f"{quote_sheetname(self.sheet.title)}!{absolute_coordinate(where)}"

    def highlight(self, where: str, condition: str, fill: str, colour: str = "000000") -> None:
        rule = FormulaRule(formula=[condition], fill=solid(fill), font=Font(color=colour))  # type: ignore[no-untyped-call]
        self.sheet.conditional_formatting.add(where, rule)

    def _style(self, where: str, style: str, digits: str) -> None:
        cells = [self.sheet.cell(*place) for place in CellRange(where).cells]
        if (style, digits) not in self._styles:  # setting each cell's attributes is slow
            cells[0].number_format = digits
            for attribute, value in STYLES[style].items():
                setattr(cells[0], attribute, value)
            self._styles[style, digits] = copy(cells[0]._style)
        for cell in cells:
            cell._style = copy(self._styles[style, digits])


def _with_minus_signs(text: str) -> str:
    """A line can break after a hyphen, which turns −18 into 18."""
    return f'SUBSTITUTE({text}," -"," −")'


def shifted(cell: str, rows: int, columns: int) -> str:
    area = CellRange(cell)
    area.shift(columns, rows)
    return area.coord


def block(corner: str, rows: int, columns: int) -> str:
    return CellRange(f"{corner}:{shifted(corner, rows - 1, columns - 1)}").coord
