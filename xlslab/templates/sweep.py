"""How wide must a slab be? The hand method's sweep over Bi, beside the direct answer."""

from openpyxl import Workbook

from xlslab.templates.parts.common import (
    CONCRETE_SLAB,
    CONDITIONS,
    EDIT_HINT,
    EXPOSURE,
    Template,
    curves_page,
    if_number,
)
from xlslab.templates.parts.page import Field, Page, block
from xlslab.templates.parts.plots import Axis, Curve, plot
from xlslab.templates.parts.rules import NUMBER, Rule
from xlslab.templates.parts.styles import ALARM, RED
from xlslab.templates.parts.words import fixed, no_answer, rounded, sentence

BIOT_NUMBERS = (
    *(0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9),
    *(*range(1, 11), 20, 30, 40, 50, 100),
)
FIRST, LAST = 20, 19 + len(BIOT_NUMBERS)

_WIDTH = f"SLABWIDTH(target,t,{CONDITIONS})"
_DIGITS = Rule("a whole number from 1 to 15", "AND({0}=INT({0}),{0}>=1,{0}<=15)")


def build(workbook: Workbook, portable: bool) -> None:
    subtitle = f"A slab is heated or cooled on both faces. {EDIT_HINT}"
    page = Page(workbook, "Sweep", "How wide must the slab be?", subtitle, columns=16, width=11.5)
    page.widths(L=2, Q=22)
    settings = [
        Field("Surface limit", "limit", 100, "°C", NUMBER),
        Field("Table digits", "digits", 4, "decimals", _DIGITS),
    ]
    page.fields("B5", "Inputs", [*CONCRETE_SLAB, *settings])
    _summary(page, portable)
    _answers(page)
    _table(page)
    _chart(page, curves_page(workbook, columns=8))


def _summary(page: Page, portable: bool) -> None:
    answer = sentence(
        "A slab {width} m wide has its centre at {target} °C after {hours} h, {conditions}. "
        "Its surface is then at {surface} °C, {side} the limit of {limit} °C.{hand}",
        width=rounded("width"),
        conditions=EXPOSURE,
        target="target",
        hours=rounded("t/3600", name="hours"),
        surface=fixed("surface", 2),
        side='IF(surface>limit,"past","within")',
        limit="limit",
        hand='IF(ISNUMBER(width_hand),""," That is outside the sweep, so not found by hand.")',
    )
    advice = "the target must lie between Ti and Tinf, and t, h, k, rho and cp must be positive"
    page.summary(
        f"=IF(ISNUMBER(width),{answer},{no_answer(_WIDTH, portable, advice)})", portable=portable
    )
    if not portable:
        page.doubts(_WIDTH)


def _answers(page: Page) -> None:
    page.put("G5:K5", "Answers", "heading")
    page.put("G6:H6", None, "header")
    page.row("I6", ("Exact", "By hand", "Difference"), "header")
    surface = f"SURFACET(width,t,{CONDITIONS})"
    for row, label, name, exact, hand, digits in (
        (7, "Width (m)", "width", f"={_WIDTH}", f"2*({_between('E')})", "0.0000"),
        (
            8,
            "Surface (°C)",
            "surface",
            if_number("width", surface),
            "Tinf+(Ti-Tinf)*theta_target*COS(zeta_hand)",
            "0.00",
        ),
    ):
        page.put(f"G{row}:H{row}", label, "label")
        page.put(f"I{row}", exact, "answer", digits, name)
        page.put(f"J{row}", if_number("bracket", hand), digits=digits, name=f"{name}_hand")
        page.put(f"K{row}", if_number("bracket", f"{name}_hand-{name}"), digits=digits)

    lower, upper = _bracketing("G")
    steps = [
        Field("Diffusivity α = k/(rho·cp)", "alpha", "=k/(rho*cp)", "m²/s", digits="0.000E+00"),
        Field(
            "Target θ = (T − Tinf)/(Ti − Tinf)",
            "theta_target",
            "=(target-Tinf)/(Ti-Tinf)",
            digits="0.00000",
        ),
        Field(
            "Last row with RHS below θ",
            "bracket",
            f'=IFERROR(MATCH("below",{_rows("K")},0),"none")',
        ),
        Field(
            "Share of the way to the next row",
            "share",
            if_number("bracket", f"(theta_target-{lower})/({upper}-{lower})"),
            digits="0.00000",
        ),
        Field("Interpolated Bi", "Bi_hand", if_number("bracket", _between("B")), digits="0.00000"),
        Field(
            "Interpolated ζ₁", "zeta_hand", if_number("bracket", _between("C")), digits="0.00000"
        ),
    ]
    page.fields("G10", "The hand method", steps, span=3)


def _table(page: Page) -> None:
    page.put("B18:K18", "Sweep: RHS = C₁·exp(−ζ₁²·Fo) must equal the target θ", "heading")
    headers = ("Bi", "ζ₁", "C₁", "L (m)", "Fo", "RHS", "% error", "Exact θ", "One term", "Bracket")
    page.row("B19", headers, "header")
    page.column(f"B{FIRST}", BIOT_NUMBERS)
    for column, formula, digits in (
        ("C", "=ROUND(ZETA1(B{row}),digits)", "0.0000##"),
        ("D", "=ROUND(C_1(B{row}),digits)", "0.0000##"),
        ("E", "=B{row}*k/h", "0.000000"),
        ("F", "=alpha*t/E{row}^2", "0.0000"),
        ("G", "=D{row}*EXP(-(C{row}^2)*F{row})", "[<0.0001]0.00E+00;0.00000"),
        ("H", "=100*(theta_target-G{row})/theta_target", "0.00"),
        ("I", "=THETA(B{row},F{row})", "[<0.0001]0.00E+00;0.00000"),
        ("J", '=IF(F{row}<0.2,"fails","")', "General"),
    ):
        page.fill_down(_rows(column), formula, digits)

    for row in range(FIRST, LAST + 1):
        mark = '""' if row == FIRST else f'IF(K{row - 1}="below","above","")'
        if row < LAST:
            crosses = f"AND(ISNUMBER(width),G{row}<=theta_target,theta_target<G{row + 1})"
            mark = f'IF(IFERROR({crosses},FALSE),"below",{mark})'
        page.put(f"K{row}", f"={mark}")
    page.name("sweep", f"B{FIRST}:H{LAST}")
    page.highlight(f"B{FIRST}:K{LAST}", f'$K{FIRST}<>""', "FFE08A")
    page.highlight(_rows("J"), f'$J{FIRST}="fails"', *ALARM)
    note = "L is the half-width, Bi·k/h. One term fails where Fo < 0.2: RHS can then exceed 1."
    page.put(f"B{LAST + 1}:K{LAST + 1}", note, "note")


def _chart(page: Page, data: Page) -> None:
    widths, one_term, exact, target = (block(f"{c}5", len(BIOT_NUMBERS), 1) for c in "BCDE")
    data.row("B4", ("Width (m)", "RHS", "Exact θ", "Target θ"), "header")
    for column, source in (("B", "2*Sweep!E"), ("C", "Sweep!G"), ("D", "Sweep!I")):
        data.column(f"{column}5", (f"={source}{row}" for row in range(FIRST, LAST + 1)), "0.0000")
    data.column("E5", ["=theta_target"] * len(BIOT_NUMBERS), "0.0000")
    curves = [
        Curve("Exact θ", data, widths, exact),
        Curve("RHS (one term)", data, widths, one_term, style="dash"),
        Curve("Target", data, widths, target, RED, "sysDot"),
    ]
    x, y = Axis("Width (m)", log=True), Axis("θ at the centre (dimensionless)", digits="0.0", low=0)
    plot(page, "M5:Q27", "Centre θ against width", x, y, curves)


def _rows(column: str) -> str:
    return f"{column}{FIRST}:{column}{LAST}"


def _bracketing(column: str) -> tuple[str, str]:
    number = "BCDEFGH".index(column) + 1
    return f"INDEX(sweep,bracket,{number})", f"INDEX(sweep,bracket+1,{number})"


def _between(column: str) -> str:
    lower, upper = _bracketing(column)
    return f"{lower}+share*({upper}-{lower})"


TEMPLATE = Template(
    "a slab's width for a centre temperature, by a sweep over Bi and directly",
    build,
    """{summary}
  width    {width:.4f m} (hand method {width_hand:.4f m})
  surface  {surface:.2f °C} (hand method {surface_hand:.2f °C})""",
    samples="target t Ti Tinf h k rho cp",
)
