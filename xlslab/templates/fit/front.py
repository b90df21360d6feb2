"""The first sheet: the inputs, the result in figures and in words, and the charts."""

from dataclasses import replace

from openpyxl import Workbook

from xlslab.templates.fit import part, prediction, verdict
from xlslab.templates.fit.model import MOST_UNKNOWNS, NUMBERS, SHAPE, points
from xlslab.templates.parts.common import EDIT_HINT
from xlslab.templates.parts.page import Field, Page
from xlslab.templates.parts.plots import Axis, Curve, plot
from xlslab.templates.parts.rules import NUMBER, NUMBER_OR_WORDS, Rule
from xlslab.templates.parts.styles import ALARM, GREYED, RED
from xlslab.templates.parts.words import checked, rounded, sentence

_UNKNOWNS = Field("Unknowns, with commas", "unknowns", "h, start", "", NUMBER_OR_WORDS)
_BEGINNING = (
    Field("Time of the plunge, start", "start", 0, "s", NUMBER),
    Field("Ti is", "Ti_is", "exact", "", Rule.one_of(("exact", "a guess"))),
)
_ROWS = range(23, 23 + MOST_UNKNOWNS)  # of the table on Working


def add(workbook: Workbook, defaults: dict[str, float | str]) -> Page:
    subtitle = (
        f"{EDIT_HINT} An unknown is the name of an input, whose value is then only a guess. "
        f"The start is on the readings' clock. {verdict.TRY_HOWLONG}"
    )
    page = Page(workbook, "Fit", "Fit to measured temperatures", subtitle, columns=11, width=13)
    page.print_on_one_page()
    page.widths(B=16, C=17, D=16, F=3)
    fields = (SHAPE, *NUMBERS, _UNKNOWNS, *_BEGINNING, *part.LIMITS)
    inputs = [replace(field, value=defaults.get(field.name, field.value)) for field in fields]
    page.fields("B5", "Body and conditions", inputs)
    page.highlight("D10", "is_logged", *GREYED)
    _results(page)
    return page


def add_charts(page: Page, data: Page) -> None:
    time = Axis("Time (s)")
    curves = [
        Curve("Readings", data, points("J"), points("K"), style="dots"),
        Curve("Fitted", data, points("Q"), points("S"), RED),
    ]
    plot(page, "B29:F46", "Readings and the fitted curve", time, Axis("Temperature (°C)"), curves)
    residuals = [Curve("Reading − fitted", data, points("J"), points("L"), style="dots")]
    plot(page, "G29:L46", "Residuals", time, Axis("Residual (K)"), residuals)


def _results(page: Page) -> None:
    page.put("G5:L5", "Result", "heading")
    page.row("G6", ("Unknown", "Value", "± (95%)"), "header")
    for row, source in enumerate(_ROWS, 7):
        name, value, width, decimals, unit = (f"Working!{column}{source}" for column in "BCDEF")
        cells = name, f"ROUND({value},{decimals})", f"ROUNDUP({width},{decimals})", unit
        *figures, last = (f'=IF(ISNUMBER({width}),{cell},"")' for cell in cells)
        page.row(f"G{row}", figures)
        page.put(f"J{row}", last, "unit")
    page.put("K6:L11", "The intervals cover noise only, not errors in the other inputs.", "aside")
    fields = [
        Field(
            "Rms residual",
            "rms",
            '=IF(is_fitted,VLOOKUP("rms",fitted,2,FALSE),"–")',
            "K",
            digits="0.000",
        ),
        Field("Readings used", "used", '=IF(is_fitted,VLOOKUP("readings",fitted,2,FALSE),"–")'),
        Field("The lumped model's h", "h_lumped", "=lumped_fit", "W/m²K", digits="0.0"),
    ]
    page.fields("G12", "Checks", fields)


def add_summary(page: Page, pasted: Page) -> None:
    lumped = sentence(
        " The lumped model's h would be {share}% too {way}.",
        share=rounded("ABS(100*(h_lumped/h_used-1))", 2, "lumped_miss"),
        way='IF(h_lumped<h_used,"low","high")',
    )
    answer = sentence(
        "{values} (95% intervals). {verdict}{lumped}{part}{sample}",
        values=f"MID({'&'.join(f'Working!G{row}' for row in _ROWS)},3,999)",
        verdict=verdict.in_words(),
        lumped=f'IF(ISNUMBER(h_lumped),{lumped},"")',
        part=part.in_words(),
        sample='IF(is_sample," These are the simulated sample readings.","")',
    )
    advice = part.advice(verdict.TRY_HOWLONG)
    failure = f'"No answer: "&why_not&IF(RIGHT(why_not)="?"," ",". ")&{advice}'
    page.summary(f"=IF(is_fitted,{answer},{failure})", height=76, others=[pasted])
    page.show_doubts(f"{checked('DIFFUSIVITY(k_used,rho_used,cp_used)')}&{prediction.doubt()}")
    page.highlight("B3", f"IFERROR(AND({verdict.is_wrong()}),FALSE)", *ALARM)
