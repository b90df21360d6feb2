"""The Heisler and Gröber charts and the one-term table, calculated live."""

from collections.abc import Sequence

from openpyxl import Workbook

from xlslab.templates.parts.common import EDIT_HINT, Template
from xlslab.templates.parts.page import Field, Page, block, shifted
from xlslab.templates.parts.plots import Axis, Curve, plot
from xlslab.templates.parts.rules import NOT_NEGATIVE, UNIT_INTERVAL, UP_TO_INFINITY
from xlslab.templates.parts.styles import RED
from xlslab.templates.parts.words import no_answer, rounded, sentence

SHAPES = ("slab", "cylinder", "sphere")
TABLE_BIOT_NUMBERS = (
    *(n / 100 for n in range(1, 11)),
    *(0.15, 0.2, 0.25),
    *(n / 10 for n in range(3, 10)),
    *(*range(1, 11), 20, 30, 40, 50, 100, "inf"),
)
_CENTRE_BIOT_NUMBERS: tuple[float | str, ...] = ("inf", 5, 2, 1, 0.5, 0.2, 0.1)
_POSITIONS = (0.2, 0.4, 0.6, 0.8, 0.9, 1)
_ENERGY_BIOT_NUMBERS = (0.01, 0.1, 0.5, 1, 2, 10, 50)


def build(workbook: Workbook, portable: bool) -> None:
    subtitle = f"Each shape's sheet marks this point on its three charts. {EDIT_HINT}"
    page = Page(workbook, "Point", "Heisler and Gröber charts, read exactly", subtitle, columns=10)
    inputs = [
        Field("Biot number, Bi", "Bi", 1.5, "", UP_TO_INFINITY),
        Field("Fourier number, Fo", "Fo", 0.8, "", NOT_NEGATIVE),
        Field("Position x/L, pos", "pos", 0.8, "", UNIT_INTERVAL),
    ]
    page.fields("B5", "Your point", inputs)
    page.sheet.page_setup.orientation = "portrait"
    _readings(page, portable)
    chart_pages = {shape: _chart_page(workbook, shape) for shape in SHAPES}
    _table(page, Page(workbook, "Coefficients", "Table data", "One call for each column.", 7))
    for row, (shape, chart_page) in enumerate(chart_pages.items(), 7):
        _draw(chart_page, shape, readings=page, row=row)


def _readings(page: Page, portable: bool) -> None:
    page.put("G5:K5", "Exact readings", "heading")
    page.row("G6", (None, "Centre θ₀", "θ at pos", "θ/θ₀", "Q/Q₀"), "header")
    for row, shape in enumerate(SHAPES, 7):
        page.put(f"G{row}", shape.title(), "label")
        for column, name, formula in (
            ("H", "centre", f'THETA(Bi,Fo,0,"{shape}")'),
            ("I", "theta", f'THETA(Bi,Fo,pos,"{shape}")'),
            ("J", "ratio", f'IFERROR(I{row}/H{row},"–")'),
            ("K", "heat", f'HEATFRAC(Bi,Fo,"{shape}")'),
        ):
            page.put(f"{column}{row}", f"={formula}", "answer", "0.00000", f"{shape}_{name}")
    answer = sentence(
        "At Bi = {Bi} and Fo = {Fo} the centre's θ is {slab} in a slab, {cylinder} in a cylinder "
        "and {sphere} in a sphere.",
        Bi="Bi",
        Fo="Fo",
        **{shape: rounded(f"{shape}_centre") for shape in SHAPES},
    )
    advice = "Bi and Fo must be 0 or more, and pos from 0 to 1"
    failure = no_answer("THETA(Bi,Fo,pos)", portable, advice)
    page.summary(f"=IF(COUNT({page.reference('H7:I9')})=6,{answer},{failure})", portable=portable)


def _table(page: Page, data: Page) -> None:
    count = 1 + len(TABLE_BIOT_NUMBERS)
    headers = ("Bi", *(f"{symbol} {shape}" for shape in SHAPES for symbol in ("ζ₁", "C₁")))
    data.row("B4", headers, "header")
    data.column("B5", ("=Bi", *TABLE_BIOT_NUMBERS))
    calls = [f'={f}({block("B5", count, 1)},"{s}")' for s in SHAPES for f in ("ZETA1", "C_1")]
    for column, call in enumerate(calls):
        data.array(block(shifted("C5", 0, column), count, 1), call, "0.0000")

    page.put("B11:H11", "One-term coefficients: θ₀ ≈ C₁·exp(−ζ₁²·Fo) for Fo > 0.2", "heading")
    page.row("B12", headers, "header")
    for letter in "BCDEFGH":
        copies = (f"={data.sheet.title}!{letter}{row}" for row in range(5, 5 + count))
        page.column(f"{letter}13", copies, "General" if letter == "B" else "0.0000")
    page.name("one_term_table", block("B14", count - 1, 7))
    page.highlight("B13:H13", "TRUE", "FFE08A")
    page.put("I13", "your Bi", "unit")


def _chart_page(workbook: Workbook, shape: str) -> Page:
    length = "half-width" if shape == "slab" else "radius"
    subtitle = f"L is the {length}. The red dot is the point set on the first sheet."
    title = f"{shape.title()}: Heisler and Gröber charts"
    page = Page(workbook, shape.title(), title, subtitle, columns=16, width=10)
    page.sheet.page_setup.fitToHeight = 1
    return page


def _draw(page: Page, shape: str, readings: Page, row: int) -> None:
    subtitle = "The points that the charts draw."
    data = Page(
        page.workbook, f"{shape.title()} data", f"{shape.title()}: chart data", subtitle, 16, 10
    ).hidden()
    data.put("K4:P4", "Your point", "heading")
    data.row("K5", ("Fo", "θ₀", "1/Bi", "θ/θ₀", "Bi²·Fo", "Q/Q₀"), "header")
    centre, ratio, heat = (f"={readings.reference(f'{column}{row}')}" for column in "HJK")
    # A logarithmic axis has no place for 0 or infinity, so those go to its ends.
    inverse = '=IF(Bi="inf",0.01,IF(Bi=0,100,1/Bi))'
    energy = '=IF(Bi="inf",10000,IF(Bi*Fo=0,0.00001,Bi^2*Fo))'
    data.row("K6", ("=Fo", centre, inverse, ratio, energy, heat), digits="0.0000")
    for chart in (_centre_chart, _position_chart, _energy_chart):
        chart(page, data, shape)


def _family(page: Page, corner: str, across: str, values: Sequence[float | str]) -> str:
    """Write the header of a block with one column for each value, and return where they are."""
    page.row(corner, (across, *values), "header")
    return block(shifted(corner, 0, 1), 1, len(values))


def _marker(page: Page, x: str) -> Curve:
    return Curve("Your point", page, x, shifted(x, 0, 1), RED, "points")


def _centre_chart(page: Page, data: Page, shape: str) -> None:
    data.put("B4:I4", "Centre θ₀, for each Bi", "heading")
    family = _family(data, "B5", "Fo", _CENTRE_BIOT_NUMBERS)
    # Only the start is curved on this chart, so that is where the points crowd.
    data.fill_down("B6:B20", "=MAX(4,1.25*Fo)*({step}/14)^2", "0.000")
    data.array("C6:I20", f'=THETA({family},B6:B20,0,"{shape}")', "0.0000")
    curves = [
        Curve(f"1/Bi = {1 / float(Bi):g}", data, "B6:B20", block(shifted("C6", 0, n), 15, 1))
        for n, Bi in enumerate(_CENTRE_BIOT_NUMBERS)
    ]
    x, y = (
        Axis("Fo = αt/L²", low=0),
        Axis("θ₀ = (T₀ − Tinf)/(Ti − Tinf)", log=True, low=0.001, high=1),
    )
    plot(page, "B4:Q25", "Centre temperature", x, y, [*curves, _marker(data, "K6")])


def _position_chart(page: Page, data: Page, shape: str) -> None:
    data.put("K8:Q8", "θ/θ₀ once Fo > 0.2, for each x/L", "heading")
    family = _family(data, "K9", "1/Bi", _POSITIONS)
    data.fill_down("K10:K26", "=10^({step}/4-2)", "0.000")
    one_term = f'THETA(1/K10:K26,1,{{}},"{shape}",1)'
    data.array("L10:Q26", f"={one_term.format(family)}/{one_term.format(0)}", "0.0000")
    curves = [
        Curve(f"x/L = {pos}", data, "K10:K26", block(shifted("L10", 0, n), 17, 1))
        for n, pos in enumerate(_POSITIONS)
    ]
    x, y = Axis("1/Bi = k/(hL)", log=True), Axis("θ/θ₀", digits="0.0", low=0, high=1)
    plot(page, "B27:I48", "Position correction (Fo > 0.2)", x, y, [*curves, _marker(data, "M6")])


def _energy_chart(page: Page, data: Page, shape: str) -> None:
    data.put("B28:I28", "Q/Q₀, for each Bi", "heading")
    data.put("K28:Q28", "Bi²·Fo", "heading")
    family = _family(data, "B29", "Fo", _ENERGY_BIOT_NUMBERS)
    data.fill_down("B30:B52", "=10^({step}/4-2.75)", "0.000")
    data.array("C30:I52", f'=HEATFRAC({family},B30:B52,"{shape}")', "0.0000")
    data.row("K29", _ENERGY_BIOT_NUMBERS, "header")
    data.array("K30:Q52", f"={family}^2*B30:B52", "0.0E+00")
    curves = [
        Curve(f"Bi = {Bi}", data, *(block(shifted(top, 0, n), 23, 1) for top in ("K30", "C30")))
        for n, Bi in enumerate(_ENERGY_BIOT_NUMBERS)
    ]
    x = Axis("Bi²·Fo = h²αt/k²", digits="0E+0", log=True, low=1e-5, high=1e4)
    y = Axis("Q/Q₀", digits="0.0", low=0, high=1)
    plot(page, "J27:Q48", "Heat exchanged (Gröber)", x, y, [*curves, _marker(data, "O6")])


TEMPLATE = Template(
    "Heisler and Gröber charts for three shapes, and the one-term table", build, "{summary}"
)
