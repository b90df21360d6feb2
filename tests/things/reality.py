"""The tables in docs/reality.md."""

import statistics
from functools import cache
from typing import NamedTuple

from tests.support import table
from xlslab.hosts.headless.single import evaluate

UNITS = {"brass ball in a bath": "s", "bare steel pipe": "W/m", "stone wool in fire": "°C"}


class Judged(NamedTuple):
    """A reported time in s, beside the answer and its range."""

    row: dict
    reported: float
    answer: float
    low: float
    high: float

    @property
    def is_inside(self):
        return self.low <= self.reported <= self.high

    @property
    def error(self):
        return self.answer / self.reported - 1


@cache
def judged(name):
    found = []
    for row in table(name):
        call = row["arguments"] + (f',,,,,"{row["reading"]}"' if "reading" in row else "")
        [[answer]], [ends] = (
            evaluate(f"={f}{call})")[0] for f in ("HOWLONG(", 'SLABRANGE("HOWLONG",')
        )
        found.append(Judged(row, float(row["seconds"]), answer, *map(float, ends)))
    return found


def signed(share):
    return f"{share:+.0%}".replace("-", "−")


def ranges_table():
    lines = [
        "| Kind | Inside the range | Median high ÷ low | Error of the plain answer |",
        "|---|---|---|---|",
    ]
    kinds = {}
    for case in judged("ranges"):
        kinds.setdefault(case.row["kind"].capitalize(), []).append(case)
    for kind, cases in (kinds | {"**All**": judged("ranges")}).items():
        inside, errors = sum(case.is_inside for case in cases), sorted(x.error for x in cases)
        ratio = statistics.median(case.high / case.low for case in cases)
        span = " to ".join(dict.fromkeys(map(signed, (errors[0], errors[-1]))))
        lines.append(f"| {kind} | {inside} of {len(cases)} | {ratio:.1f} | {span} |")
    return "\n".join(lines) + "\n"


def readings_table():
    lines = [
        "| Log | Reading | Measured, min | Error without it | With it | Range, min |",
        "|---|---|---|---|---|---|",
    ]
    for case in judged("readings"):
        [[plain]] = evaluate(f"=HOWLONG({case.row['arguments']})")[0]
        ends = f"{case.low / 60:.0f} to {case.high / 60:.0f}".replace("inf", "never")
        errors = signed(plain / case.reported - 1), signed(case.error)
        cells = case.row["case"].capitalize(), case.row["reading"], f"{case.reported / 60:.0f}"
        lines.append(f"| {' | '.join([*cells, *errors, ends])} |")
    return "\n".join(lines) + "\n"


def measured_table():
    lines = ["| Case | Formula | Reported | xlslab | Error | Source |", "|---|---|---|---|---|---|"]
    for row in table("measured"):
        [[found]], case, reported = evaluate(row["formula"])[0], row["case"], float(row["value"])
        unit, error = UNITS.get(case, "min"), signed(found / reported - 1)
        cells = [case.capitalize(), f"`{row['formula']}`", f"{reported:g} {unit}", f"{found:.0f}"]
        lines.append(f"| {' | '.join([*cells, error, row['source']])} |")
    return "\n".join(lines) + "\n"


TABLES = {"Kind": ranges_table, "Log": readings_table, "Case": measured_table}
"""By their first headings."""
