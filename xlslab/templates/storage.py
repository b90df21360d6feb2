"""A heat-storage slab's width for a given Q/Q₀: the hand iteration, beside the direct answer."""

from openpyxl import Workbook

from xlslab.templates.parts.common import (
    EDIT_HINT,
    PROPERTIES,
    Template,
    curves_page,
    if_number,
    properties,
)
from xlslab.templates.parts.page import Field, Page
from xlslab.templates.parts.plots import Axis, Curve, plot
from xlslab.templates.parts.rules import NOT_NEGATIVE, UNIT_INTERVAL, Rule
from xlslab.templates.parts.styles import RED
from xlslab.templates.parts.words import no_answer, rounded, sentence

FIRST, LAST = 17, 31

_WIDTH = f"SLABWIDTHQ(fraction,t,{PROPERTIES})"
_GUESS = Rule("a number between 0 and π/2", "AND(ISNUMBER({0}),{0}>0,{0}<PI()/2)")


def build(workbook: Workbook, portable: bool) -> None:
    subtitle = f"A slab takes up heat on both faces. Q₀ is the most that it could hold. {EDIT_HINT}"
    page = Page(workbook, "Storage", "How wide can a heat store be?", subtitle, 16, width=11.5)
    page.widths(L=2, Q=22)
    inputs = [
        Field("Fraction Q/Q₀ to reach", "fraction", 0.9, "", UNIT_INTERVAL),
        Field("Time, t", "t", 28800, "s", NOT_NEGATIVE),
        *properties(35, 1.4, 2300, 880),
        Field("First guess of ζ₁", "guess", 1, "", _GUESS),
    ]
    page.fields("B5", "Inputs", inputs)
    _answers(page, portable)
    _iteration(page)
    _chart(page, curves_page(workbook, columns=8))


def _answers(page: Page, portable: bool) -> None:
    settled = f'IFERROR(IF(ABS(H{LAST}/H{LAST - 1}-1)<0.00001,H{LAST},"not settled"),"fails")'
    answers = [
        Field("Width, exact", "width", f"={_WIDTH}", "m", digits="0.000000", is_answer=True),
        Field(
            "Half-width L, exact",
            "half_width",
            if_number("width", "width/2"),
            "m",
            digits="0.000000",
        ),
        Field("Width, by iteration", "width_hand", f"={settled}", "m", digits="0.000000"),
        Field(
            "Half-width L, by iteration",
            "half_width_hand",
            if_number("width_hand", "width_hand/2"),
            "m",
            digits="0.000000",
        ),
        Field("Biot number, Bi", "Bi", if_number("width", "BIOTNUM(width,h,k)"), digits="0.000"),
        Field(
            "Fourier number, Fo",
            "Fo",
            if_number("width", "FOURIERNUM(width,t,k,rho,cp)"),
            digits="0.000",
        ),
        Field(
            "Lumped model (needs Bi < 0.1)",
            "lumped",
            if_number("width", 'IF(Bi<0.1,"holds","fails")'),
        ),
        Field(
            "One term (needs Fo > 0.2)",
            "one_term",
            if_number("width", 'IF(Fo>0.2,"holds","fails")'),
        ),
    ]
    page.fields("G5", "Answers", answers, span=3)
    answer = sentence(
        "A slab {width} m wide (half-width {half} m) has taken up {percent}% of its most heat "
        "after {hours} h, with h = {h} W/m²K. The lumped model {lumped} here; the "
        "one-term model {one_term}.",
        width=rounded("width"),
        half=rounded("half_width"),
        percent=rounded("100*fraction", 6),
        hours=rounded("t/3600", name="hours"),
        h="h",
        lumped="lumped",
        one_term="one_term",
    )
    advice = "the fraction must lie between 0 and 1, and t, h, k, rho and cp must be positive"
    page.summary(
        f"=IF(ISNUMBER(width),{answer},{no_answer(_WIDTH, portable, advice)})", portable=portable
    )
    if not portable:
        page.doubts(_WIDTH)


def _iteration(page: Page) -> None:
    page.put("B15:K15", "The iteration: each pass starts from the last one's new ζ₁", "heading")
    headers = (
        "Pass",
        "ζ₁",
        "C₁",
        "θ₀",
        "Fo",
        "Half-width L (m)",
        "Width (m)",
        "Bi",
        "New ζ₁",
        "Off exact",
    )
    page.row("B16", headers, "header")
    page.sheet.row_dimensions[16].height = 32
    page.column(f"B{FIRST}", range(1, LAST - FIRST + 2))
    for column, formula, digits in (
        ("C", "J{above}", "0.0000"),
        ("D", "4*SIN(C{row})/(2*C{row}+SIN(2*C{row}))", "0.0000"),
        ("E", "(1-fraction)*C{row}/SIN(C{row})", "0.0000"),
        ("F", "LN(D{row}/E{row})/C{row}^2", "0.0000"),
        ("G", "SQRT(k/(rho*cp)*t/F{row})", "0.000000"),
        ("H", "2*G{row}", "0.000000"),
        ("I", "BIOTNUM(H{row},h,k)", "0.0000"),
        ("J", "ZETA1(I{row})+0", "0.0000"),
        ("K", "H{row}/width-1", "0.0000%"),
    ):
        # At a small Q/Q₀ one term gives a negative Fo. That is the method failing, not the sheet.
        page.fill_down(f"{column}{FIRST}:{column}{LAST}", f'=IFERROR({formula},"–")', digits)
    page.put(f"C{FIRST}", "=guess", digits="0.0000")
    page.name("passes", f"B{FIRST}:J{LAST}")
    note = "θ₀ = (1 − Q/Q₀)·ζ₁/sin ζ₁ is the centre's θ. Then Fo = ln(C₁/θ₀)/ζ₁² and L = √(αt/Fo)."
    page.put(f"B{LAST + 1}:K{LAST + 1}", note, "note")


def _chart(page: Page, data: Page) -> None:
    data.row("B4", ("Width (m)", "Exact", "Lumped"), "header")
    scale = "IF(ISNUMBER(width),width,SQRT(k/(rho*cp)*t))"
    data.fill_down("B5:B44", f"={scale}*({{step}}+1)/10", "0.0000")
    numbers = "BIOTNUM(B5:B44,h,k),FOURIERNUM(B5:B44,t,k,rho,cp)"
    data.array("C5:C44", f"=HEATFRAC({numbers})", "0.0000")
    data.array("D5:D44", "=LUMPEDT(B5:B44/2,t,0,1,h,rho,cp)", "0.0000")
    curves = [
        Curve("Exact", data, "B5:B44", "C5:C44"),
        Curve("Lumped model", data, "B5:B44", "D5:D44", style="dash"),
        Curve("Answer", page, "J6", "D6", RED, "points"),
    ]
    x, y = Axis("Width (m)", low=0), Axis("Q/Q₀ (dimensionless)", digits="0.0", low=0, high=1)
    plot(page, "M5:Q24", "Q/Q₀ after time t, against width", x, y, curves)


TEMPLATE = Template(
    "a heat store's width for a given Q/Q₀, by iteration and directly",
    build,
    """{summary}
  width       {width:.6f m} (by iteration {width_hand:.6f m})
  half-width  {half_width:.6f m}""",
    samples="fraction t h k rho cp",
)
