"""Which part of the log is fitted: the readings from fit_from to fit_to."""

from collections.abc import Mapping

import numpy as np

from xlslab.conduction import Array, Indices
from xlslab.problems import Problem
from xlslab.templates.fit.model import LAST, in_si, points, seconds
from xlslab.templates.parts.page import Field, Page
from xlslab.templates.parts.rules import NUMBER
from xlslab.templates.parts.words import clause, rounded, sentence

LIMITS = (
    Field("Use readings from, fit_from", "fit_from", None, "s", NUMBER),
    Field("Use readings up to, fit_to", "fit_to", None, "s", NUMBER),
)
_TOO_FEW = "fewer than two readings lie from fit_from to fit_to"
PROBLEMS = {
    "AND(NOT(is_whole),last_row<=first_row)": _TOO_FEW,
    "has_strays": "fit_from and fit_to need the times to be in order",
}

_TIMES, _READINGS = (f"Working!{points(column)}" for column in "JK")
_FIRST_TIME = f"MIN({_TIMES})"
_ROUNDING = 1e-6  # s, so that 0.1 h is not after 360 s
_CLEAR = 0.1  # of the readings' range: a difference that is more than noise


def add(data: Page) -> None:
    before, end = (
        f"LOOKUP(({limit}{_ROUNDING:f})/times_factor,times,ROW(times))-4"
        for limit in ("fit_from-", "fit_to+")
    )
    so_far = "INDEX(readings,1):INDEX(readings,end_row)"
    earliest, latest = (in_si("times", f"{which}({_cells('times')})") for which in ("MIN", "MAX"))
    strays = (
        f"=IFERROR(OR(AND(ISNUMBER(fit_from),{earliest}<N(fit_from)-{_ROUNDING:f}),"
        f"AND(ISNUMBER(fit_to),{latest}>N(fit_to)+{_ROUNDING:f})),FALSE)"
    )
    fields = [
        Field("Is it the whole log?", "is_whole", '=fit_from&fit_to=""'),
        Field("First row", "first_row", f"=1+IF(ISNUMBER(fit_from),IFERROR({before},0),0)"),
        Field("Row of fit_to", "end_row", f"=IF(ISNUMBER(fit_to),IFERROR({end},1),ROWS(times))"),
        Field("Last row", "last_row", f"=IFERROR(LOOKUP(1E+300,{so_far},ROW({so_far}))-4,1)"),
        Field("Are times out of order?", "has_strays", strays),
        *(
            Field(label, name, f'=IFERROR({in_si(column, f"{how}({_cells(column)})")},"–")', "°C")
            for label, name, how, column in (
                ("Lowest reading", "lowest_reading", "MIN", "readings"),
                ("Highest reading", "highest_reading", "MAX", "readings"),
                ("Mean ambient", "mean_ambient", "AVERAGE", "ambient"),
            )
        ),
    ]
    data.fields("B49", "The part that is fitted", fields, span=1)


def _cells(column: str) -> str:
    """A range, which costs far less than an array that tests every row."""
    return f"INDEX({column},first_row):INDEX({column},last_row)"


def rows(times: Array, given: Mapping[str, str]) -> Indices:
    """Of the part that the user set. `given` is by lower-case name."""
    first, last = seconds(given.get("fit_from"), -np.inf), seconds(given.get("fit_to"), np.inf)
    (kept,) = ((times >= first - _ROUNDING) & (times <= last + _ROUNDING)).nonzero()
    if kept.size < 2:
        raise Problem(f"{_TOO_FEW}; the log runs from {times[0]:,.10g} to {times[-1]:,.10g} s")
    return kept


def in_words() -> str:
    words = sentence(
        " Only the readings from {first} to {last} s are used.",
        first=rounded(_FIRST_TIME, 7, "part_from"),
        last=rounded(f"Working!J{LAST}", 7, "part_to"),
    )
    return f'IF(is_whole,"",{words})'


def span() -> str:
    return clause("readings_span", "highest_reading-lowest_reading")


def advice(otherwise: str) -> str:
    """For a fit that fails. The readings may go both up and down, or Ti may be another part's."""
    first = clause("first_reading", f"INDEX({_READINGS},MATCH({_FIRST_TIME},{_TIMES},0))")
    ends = f"{first},Working!K{LAST}"
    rise = clause("peak_height", f"MAX({_READINGS})-MAX({ends})")
    dip = clause("dip_depth", f"MIN({ends})-MIN({_READINGS})")
    turn = clause("turning_reading", f"IF({rise}>{dip},MAX({_READINGS}),MIN({_READINGS}))")
    on_turn = sentence(
        "The readings turn round near {t} s: to fit one side of that, set fit_from or fit_to.",
        t=rounded(f"INDEX({_TIMES},MATCH({turn},{_READINGS},0))", 7, "turning_time"),
    )
    on_Ti = sentence(
        "If the change begins at fit_from, set Ti to {T} °C and start to {t} s.",
        T=rounded(first),
        t=rounded(_FIRST_TIME, 7, "part_from"),
    )
    turns, is_stale = (
        clause(name, f'IFERROR(AND(problem="",{K}>{_CLEAR}*{span()}),FALSE)')
        for name, K in (
            ("turns_round", f"MAX({rise},{dip})"),
            ("is_Ti_stale", f'ABS({first}-Ti)*(fit_from<>"")'),
        )
    )
    return clause("advice", f'IF({turns},{on_turn},IF({is_stale},{on_Ti},"{otherwise}"))')
