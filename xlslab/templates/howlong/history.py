"""The chart: the temperatures through time, the likely range, and the readings."""

from xlslab.templates.howlong.readings import FIRST_ROW
from xlslab.templates.howlong.results import call
from xlslab.templates.parts.form import Form
from xlslab.templates.parts.page import Page
from xlslab.templates.parts.plots import Axis, Curve, plot
from xlslab.templates.parts.quantities import TEMPERATURE, TEMPERATURE_AXIS
from xlslab.templates.parts.styles import NAVY, RED
from xlslab.templates.parts.words import time_unit

_POINTS, _READINGS = 80, 40  # that are drawn
_PALE_GREEN = "8FD3B0"
_WIDEST = 3  # times the likely time, beyond which the slow end runs off the chart


def add(form: Form, data: Page) -> None:
    nearly = call("HOWLONG", "peak_si-0.002*(peak_si-Ti_si)")
    form.define("peak_seconds", f"IF(OR(is_staged,end_si=0),IFERROR({nearly}+0,0),0)")
    slow = f"MIN(N(most_seconds),{_WIDEST}*end_si),N(least_seconds)"
    form.define(
        "latest_si", f"MAX(end_si,N(t_si),N(dose_seconds),peak_seconds,{slow},last_read_si)"
    )
    form.define("span_si", "IF(latest_si>0,1.1*latest_si,3600)")
    form.define("typical_si", "IF(end_si>0,end_si,span_si)")
    symbol, length = time_unit("typical_si")
    curves = [
        *_temperatures(form, data, length),
        _readings(form, data, length),
        _range(data, length),
    ]
    plot(form.page, "H13:M31", "History", Axis("Time", symbol, low=0), TEMPERATURE_AXIS, curves)


def _temperatures(form: Form, data: Page, length: str) -> list[Curve]:
    last = 5 + _POINTS
    data.row("H4", ("t (s)", "Time", "Core", "Surface"), "header")
    data.row("J3", ("core", "surface"))
    data.fill_down(f"H5:H{last}", f"=span_si*{{step}}/{_POINTS}", "0")
    data.fill_down(f"I5:I{last}", f"=H{{row}}/{length}", "0.00")
    history = TEMPERATURE.from_si(call("HOWHOT", f"H5:H{last}", place="J3:K3"))
    data.array(f"J5:K{last}", f"={history}", "0.00")
    reached = TEMPERATURE.from_si(call("HOWHOT", "end_si"))
    form.define("marked", f"IF(ISNUMBER(target_value),target_value,{reached})")
    data.row("B19", ('=IF(target="","At the time t","Target")', "Time", "T"), "header")
    data.row("C20", (0, "=marked"))
    data.row("C21", (f"=span_si/{length}", "=marked"))
    curves = [Curve(f"={c}4", data, f"I5:I{last}", f"{c}5:{c}{last}") for c in "JK"]
    return [*curves, Curve("=B19", data, "C20:C21", "D20:D21", RED, "sysDot")]


def _range(data: Page, length: str) -> Curve:
    """A bar along the target, or across the temperatures at the time that is asked about."""
    data.row("B23", ('=IF(ISNUMBER(asked_low),"Likely range","No range")', "Time", "T"), "header")
    for row, end in ((24, "asked_low"), (25, "asked_high")):
        reached = f"IF(ISNUMBER({end}),MIN({end},span_si),span_si)"
        time = f'IF(target="",IF(t="",peak_seconds,t_si),{reached})'
        T = f'IF(AND(target="",ISNUMBER({end})),{TEMPERATURE.from_si(end)},marked)'
        data.row(f"C{row}", (f"={time}/{length}", f"={T}"))
    return Curve("=B23", data, "C24:C25", "D24:D25", _PALE_GREEN, "bar")


def _readings(form: Form, data: Page, length: str) -> Curve:
    """Evenly chosen rows. A chart has no blank point, so the start stands in for each."""
    rows = f'SUMPRODUCT(MAX((readings_column<>"")*ROW(readings_column)))-{FIRST_ROW - 1}'
    form.define("reading_rows", f"MAX({rows},1)")
    last = 4 + _READINGS
    labels = "Row", "Typed time", "Typed T", "Minutes", "Time"
    data.row("M4", (*labels, '=IF(COUNTA(readings_column)>0,"Readings","Start")'), "header")
    data.fill_down(f"M5:M{last}", f"=1+ROUND({{step}}*(reading_rows-1)/{_READINGS - 1},0)")
    is_read = 'INDEX(readings_column,M{row})<>""'
    for column, source, start in (("N", "reading_times", "0"), ("O", "readings", "Ti_value")):
        typed = f"IF({is_read},INDEX({source}_column,M{{row}}),{start})"
        data.fill_down(f"{column}5:{column}{last}", f"={typed}")
    data.array(f"P5:P{last}", f'=SLABUNIT(N5:N{last},"min")')
    data.fill_down(f"Q5:Q{last}", f"=60*P{{row}}/{length}")
    data.array(f"R5:R{last}", f"=SLABUNIT(O5:O{last},temperature_unit)")
    form.define("last_read_si", f"IFERROR(60*MAX({data.reference(f'P5:P{last}')}),0)")
    return Curve("=R4", data, f"Q5:Q{last}", f"R5:R{last}", NAVY, "marks")
