"""The rows for a thermometer's readings, which a logger's file may fill."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from xlslab.calling.errors import Fault
from xlslab.describing.surroundings_words import describe
from xlslab.loggers.log import Log
from xlslab.templates.parts.form import Form
from xlslab.templates.parts.quantities import MINUTES, TEMPERATURE
from xlslab.templates.parts.rules import NOT_NEGATIVE, NUMBER

FIRST_ROW = 7
_ROWS, _SPARE_ROWS = 1000, 100  # that count, so that a log can be pasted
_SHOWN = 25  # rows that are yellow, beside the chart
_STEADY = 0.1  # of the span, within which a logged ambient is well told by one number


def add(form: Form, log: Log | None) -> None:
    page, times, T = form.page, np.zeros(0), np.zeros(0)
    if log:
        unit = TEMPERATURE.us if form.system == "US" else TEMPERATURE.si
        times, T = (log.times / 60).round(6), unit.from_si(log.channels[0].values).round(3)
    page.put("O5:P5", "Readings, if any", "heading")
    page.headings("O6", (MINUTES.heading("time"), TEMPERATURE.heading("core")))
    shown = max(times.size, _SHOWN)
    last = FIRST_ROW + max(_ROWS, times.size + _SPARE_ROWS)
    page.inputs(f"O{FIRST_ROW}", shown, times.tolist(), NOT_NEGATIVE.or_text(), "0.0#")
    page.inputs(f"P{FIRST_ROW}", shown, T.tolist(), NUMBER.or_text(), "0.0")
    page.name("readings", f"O6:P{last}")
    for name, column in (("reading_time", "O"), ("reading", "P")):
        page.name(f"{name}s_column", f"{column}{FIRST_ROW}:{column}{last}")
        for number in range(1, 6):
            page.name(f"{name}_{number}", f"{column}{FIRST_ROW + number - 1}")
    beyond = page.reference(f"P{last + 1}:P{last + 10}")
    cure = "thin them out, or load them with xlslab new howlong --data"
    form.refuse(f"COUNTA({beyond})>0", f'"the readings go past row {last}; {cure}"')


def implied_by(log: Log, given: Mapping[str, str]) -> tuple[list[tuple[str, str]], list[str]]:
    """Give the inputs that a log sets, and remarks. `given` is what the user set, in lower case."""
    unit = TEMPERATURE.us if given.get("units", "").upper() == "US" else TEMPERATURE.si
    (body, *ambients), settings, remarks = log.channels, {}, []
    if "ti" not in given:
        settings["Ti"] = f"{unit.from_si(body.values[0]):.5g}"
        remarks.append(
            f"Ti is the first reading, {settings['Ti']} {unit.symbol}, and times count from there. "
            "If the thing went in later, delete the earlier rows from the file."
        )
    for ambient in ambients:
        if "tinf" in given or _has_temperature(given.get("surroundings", "")):
            remarks.append("The logged ambient is not used, as its temperature was given.")
            continue
        low, middle, high = np.nanpercentile(ambient.values, (5, 50, 95))
        settings["Tinf"] = f"{unit.from_si(middle):.4g}"
        remark = f"Tinf is the logged ambient's median, {settings['Tinf']} {unit.symbol}"
        if high - low > _STEADY * abs(middle - body.values[0]):
            span = f"{unit.from_si(low):.3g} to {unit.from_si(high):.3g}"
            remark += f", though that runs from {span}; stages can follow a change"
        remarks.append(f"{remark}.")
    return list(settings.items()), remarks


def _has_temperature(surroundings: str) -> bool:
    with suppress(Fault):
        return "temperature" in describe(surroundings, "").numbers
    return False
