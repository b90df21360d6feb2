"""How a log begins: its first reading is only a guess at Ti, and holds at that reading's time."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from xlslab.calling.errors import InputError, NoSolution
from xlslab.conduction import Array, Indices
from xlslab.functions.solving import fit
from xlslab.loggers.log import Log
from xlslab.solving.fitting import Fit
from xlslab.templates.fit import part
from xlslab.templates.fit.model import MOST_UNKNOWNS, NUMBERS, SHAPE, seconds

_FIRST_READINGS, _OTHER_READINGS = 100, 400  # in a trial fit
_CLEARLY_BETTER = 0.7  # of the rms


def chosen_for(log: Log, given: Mapping[str, str]) -> tuple[dict[str, float | str], list[str]]:
    """Inputs that suit the log, and remarks. `given` is what the user set, by lower-case name."""
    rows = part.rows(log.times, given)
    first, last = log.channels[0].values[rows[[0, -1]]].round(3).tolist()
    inputs: dict[str, float | str] = {"Ti": first, "Tinf": last}
    remarks, others = [], ""
    if len(log.channels) == 1 and "tinf" not in given:
        others = ", Tinf"
        how = "the last reading, unless it is an unknown" if "unknowns" in given else "fitted too"
        remarks.append(f"Tinf was not given, so it is {how}.")
    unknowns = inputs["unknowns"] = given.get("unknowns", f"h, start{others}")
    if "ti" in given:
        return inputs, remarks

    inputs["start"] = began = float(log.times[rows[0]])
    trial = _Trial(log, rows, inputs, given)
    reading = f"the first reading, {first} °C at {began:g} s"
    has_room = unknowns.count(",") + 1 < MOST_UNKNOWNS
    full = trial.fit(f"{unknowns}, Ti") if has_room else None
    if full and ("unknowns" in given or _shows_the_start(full, log.times[rows])):
        return inputs | {"Ti_is": "a guess"}, [*remarks, f"Ti is fitted too, from {reading}."]
    # With no level stretch before the change, Ti and start stand in for each other.
    exact = trial.fit(unknowns)
    guessed = None if "unknowns" in given else trial.fit(f"h{others}, Ti")
    if guessed and not (exact and exact.rms < _CLEARLY_BETTER * guessed.rms):
        inputs |= {"Ti_is": "a guess", "unknowns": f"h{others}"}
        remarks.append(f"The log starts with the change, so Ti is fitted at {reading}.")
    elif "start" in unknowns.casefold():
        remarks.append(
            f"Ti is {reading}. The log does not show the start itself, so start rests on that one "
            "reading, and its interval is too narrow; set Ti if you know it."
        )
    else:
        remarks.append(f"Ti is {reading}.")
    return inputs, remarks


def _shows_the_start(found: Fit, times: Array) -> bool:
    """By a level stretch of three readings, or else by a lag that must have begun earlier."""
    start, width = found.values["start"], found.uncertainties["start"]
    return bool(start > times[:3][-1] or start + 2 * width < times[0])


def _spread(rows: Indices) -> Indices:
    return rows[np.linspace(0, rows.size - 1, _OTHER_READINGS).astype(int)]


class _Trial:
    """The workbook's fit, on some of the readings."""

    def __init__(
        self, log: Log, fitted: Indices, inputs: Mapping[str, float | str], given: Mapping[str, str]
    ) -> None:
        # The ambient counts on every row, as it acts on the body before the part that is fitted.
        every = np.arange(log.times.size)
        rows = np.unique([*fitted[:_FIRST_READINGS], *_spread(fitted), *_spread(every)])
        self._times = log.times[rows]
        self._readings = np.where(np.isin(rows, fitted), log.channels[0].values[rows], np.nan)
        self._ambient = [channel.values[rows] for channel in log.channels[1:]]
        typed = (
            {field.name: field.value for field in (SHAPE, *NUMBERS)} | {"start": 0} | dict(inputs)
        )
        self._inputs: dict[str, Any] = {
            name: given.get(name.casefold(), value) for name, value in typed.items()
        }

    def fit(self, unknowns: str) -> Fit | None:
        inputs = {field.name: self._inputs[field.name] for field in (SHAPE, *NUMBERS)}
        with suppress(InputError, NoSolution, ValueError):
            start = 0 if "start" in unknowns.casefold() else seconds(self._inputs["start"], 0)
            t = self._times - start
            for ambient in self._ambient:
                inputs["Tinf"] = np.column_stack([t, ambient])[np.isfinite(ambient)]
            function = "SLABSIM" if self._ambient else "SLABT"
            return fit(
                unknowns, self._readings, function, t=t if not start else np.maximum(t, 0), **inputs
            )
        return None
