"""Every name that can be typed in a cell, as a function wizard shows it."""

from dataclasses import dataclass

from xlslab.calling.declaration import FUNCTIONS, example_arguments
from xlslab.functions import by_topic
from xlslab.solving.goal import TARGET

WHY, CHECK, SOLVE, FIT = "SLABWHY", "SLABCHECK", "SLABSOLVE", "SLABFIT"
EXPLAIN, RANGE = "SLABEXPLAIN", "SLABRANGE"
IN_WORDS = (WHY, CHECK, EXPLAIN)
"""These give text, even for a call that fails. They also take the names below."""
OF_A_CALL = (SOLVE, FIT, RANGE)
"""These give numbers, from many calls of another function."""
ALIASES = {"C1": "C_1"}
"""Spellings that Excel refuses because they are cell addresses. Other hosts take them."""


@dataclass(frozen=True)
class Parameter:
    name: str
    help: str
    optional: bool = False
    may_be_blank: bool = False
    """Whether it may be left out between two commas, although a later one is required."""


@dataclass(frozen=True)
class Entry:
    name: str
    summary: str
    parameters: tuple[Parameter, ...]
    example: str
    gives: float | str
    python: str = ""
    repeats_last: bool = False

    @property
    def usage(self) -> str:
        names = [f"[{p.name}]" if p.optional else p.name for p in self.parameters]
        return f"{self.name}({', '.join(names)}{'…' * self.repeats_last})"

    @property
    def shown_result(self) -> str:
        return f'"{self.gives}"' if isinstance(self.gives, str) else f"{self.gives:.6g}"


_NAME = Parameter("name", 'The function\'s name in quotes, such as "SLABT".')
_ARGUMENTS = Parameter("arguments", "That function's arguments, in order.")
_WITH_GUESSES = Parameter(
    "arguments", "That function's arguments, in order, with a rough guess for what is unknown."
)

ON_ANY_FUNCTION = {
    SOLVE: Entry(
        SOLVE,
        "The value of any argument at which a function equals the target: Goal Seek in a cell.",
        (
            Parameter("unknown", 'An argument or a part of one: "h", "size", "thickness of 2".'),
            Parameter(TARGET.name, TARGET.kind.help),
            _NAME,
            _WITH_GUESSES,
        ),
        f'={SOLVE}("h", 8.4, "SHORTCYLT", 0.04457, 0.10547, 40, 23.3, 1.1, 100, 240, 2700, 901)',
        656.747055414,
        "solve",
        repeats_last=True,
    ),
    FIT: Entry(
        FIT,
        "Fits unknowns to readings by least squares. Each gets a row: its name, its value and the "
        "half-width of its 95% interval. The rms and the number of readings follow.",
        (
            Parameter("unknowns", 'Names with commas between; "start" is when the exposure began.'),
            Parameter(
                "measured", "The readings, shaped as the function's result. Blanks are skipped."
            ),
            _NAME,
            _WITH_GUESSES,
        ),
        f'=INDEX({FIT}("h", {{40;20;10}}, '
        '"LUMPEDT", 0.001, {6;12;18}, 80, 0, 1, 2700, 900), 1, 2)',
        280.724608127,
        "fit",
        repeats_last=True,
    ),
    RANGE: Entry(
        RANGE,
        "The low and the high end, side by side, that hold an answer of HOWLONG, HOWHOT or "
        'COREDOSE nine times in ten. A time that may never come is "inf".',
        (Parameter("name", '"HOWLONG", "HOWHOT" or "COREDOSE", in quotes.'), _ARGUMENTS),
        f'=INDEX({RANGE}("HOWHOT", "inf", "beer", "can", 22, "", "freezer"), 1, 2)',
        -14.0,
        "likely_range",
        repeats_last=True,
    ),
    CHECK: Entry(
        CHECK,
        'Says what is doubtful about a call, such as a cp that looks like kJ/kgK, or "OK".',
        (_NAME, _ARGUMENTS),
        f'={CHECK}("DIFFUSIVITY", 1.37, 2000, 0.88)',
        "cp is 0.88, which looks like kJ/kgK; in J/kgK it is 880",
        "check",
        repeats_last=True,
    ),
    EXPLAIN: Entry(
        EXPLAIN,
        "Says in sentences what a call's answer is, how sure that is, how the call was understood, "
        "and what was assumed.",
        (_NAME, _ARGUMENTS),
        f'=LEFT({EXPLAIN}("HOWLONG", 5, "beer", "can 330 mL", 22, -18, "freezer"), 15)',
        "The material is",
        "explain",
        repeats_last=True,
    ),
    WHY: Entry(
        WHY,
        'Says why a function gives an error with these arguments, or "OK".',
        (
            Parameter("func_name", 'The function\'s name in quotes, such as "SLABWIDTH".'),
            _ARGUMENTS,
        ),
        f'={WHY}("DIFFUSIVITY", -1, 2000, 880)',
        "k must be positive, got -1",
        repeats_last=True,
    ),
}


def catalogue(*, aliases: bool) -> list[Entry]:
    names = [function.name for topic in by_topic().values() for function in topic]
    return [entry(name) for name in (*names, *(ALIASES if aliases else ()), *ON_ANY_FUNCTION)]


def entry(name: str) -> Entry:
    if name in ON_ANY_FUNCTION:
        return ON_ANY_FUNCTION[name]
    function = FUNCTIONS[ALIASES.get(name, name)]
    parameters = tuple(
        Parameter(a.name, a.kind.help, a.optional, a.kind.may_be_blank) for a in function.arguments
    )
    example = f"={name}({example_arguments(function)})"
    return Entry(
        name, function.summary, parameters, example, function.gives, function.body.__name__
    )
