"""Sentences in formulas, built from short named clauses and numbers.

While a template is built, each clause and each number that it puts into words becomes a named cell
of its Words sheet. So every formula stays short, and reads by name.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

LONGEST_CHAIN = 400  # characters of one formula that joins many parts
_LONGEST_PIECE = 45  # characters that stay inside their sentence
_TIME_UNITS = (("s", 1, 0), ("min", 60, 120), ("h", 3600, 10800), ("days", 86400, 172800))
_TIME_UNITS += (("years", 31536000, 63072000),)  # type: ignore[assignment]


class Clause(NamedTuple):
    formula: str
    figures: int | str | None = None
    """A number is rounded to so many figures, or decimals if it `is_fixed`. It may be a name."""
    is_fixed: bool = False


_CLAUSES: ContextVar[dict[str, Clause]] = ContextVar("clauses")


@contextmanager
def collected() -> Iterator[dict[str, Clause]]:
    """Gather the clauses of one workbook, by name."""
    token = _CLAUSES.set(clauses := {})  # type: ignore[var-annotated]
    try:
        yield clauses
    finally:
        _CLAUSES.reset(token)


def clause(
    name: str, formula: str, figures: int | str | None = None, is_fixed: bool = False
) -> str:
    """Give a formula a cell of its own, and give that cell's name. An error there reads as "–"."""
    clauses, new = _CLAUSES.get(), Clause(formula, figures, is_fixed)
    if known := next((other for other, old in clauses.items() if old == new), None):
        return known
    taken = {other.casefold() for other in clauses}
    names = (name, *(f"{name}_{number}" for number in range(2, len(taken) + 3)))
    clauses[free := next(n for n in names if n.casefold() not in taken)] = new
    return free


def rounded(number: str, figures: int | str = 4, name: str = "") -> str:
    return clause(f"{name or _subject(number)}_text", number, figures)


def fixed(number: str, decimals: int) -> str:
    return clause(f"{_subject(number)}_text", number, decimals, is_fixed=True)


def time_unit(seconds: str) -> tuple[str, str]:
    """Give formulas for the unit that suits a time, and for that unit's length in s."""
    steps = "+".join(f"({seconds}>={least})" for *_, least in _TIME_UNITS)
    number = clause(f"{_subject(seconds)}_unit_number", steps)
    symbols = ",".join(f'"{symbol}"' for symbol, *_ in _TIME_UNITS)
    lengths = ",".join(str(length) for _, length, _ in _TIME_UNITS)
    return (
        clause(f"{_subject(seconds)}_unit_symbol", f"CHOOSE({number},{symbols})"),
        clause(f"{_subject(seconds)}_unit_length", f"CHOOSE({number},{lengths})"),
    )


def duration(seconds: str, figures: int = 3) -> str:
    """Give a time in words, in the unit that suits it."""
    symbol, length = time_unit(seconds)
    return f'{rounded(f"{seconds}/{length}", figures)}&" "&{symbol}'


def sentence(pattern: str, **pieces: str) -> str:
    """Give a formula for text, in which each {name} is replaced by that piece of formula."""
    named = {
        key: clause(f"{key}_words", piece) if len(piece) > _LONGEST_PIECE else piece
        for key, piece in pieces.items()
    }
    text = f'"{pattern}"'.format(**{key: f'"&{piece}&"' for key, piece in named.items()})
    return re.sub(r'&""(?=&|$)', "", text).removeprefix('""&')


def chain(name: str, parts: Sequence[str], joint: str = "&", frame: str = "{}") -> str:
    """Join many parts, in as many clauses as it takes. `frame` goes round each group of them."""
    groups: list[list[str]] = [[]]
    for part in parts:
        if len(joint.join([*groups[-1], part])) > LONGEST_CHAIN and groups[-1]:
            groups.append([])
        groups[-1].append(part)
    names = [clause(name, frame.format(joint.join(group))) for group in groups]
    return names[0] if len(names) == 1 else frame.format(joint.join(names))


def has_word(cell: str, *words: str) -> str:
    return "OR(" + ",".join(f'ISNUMBER(SEARCH("{word}",{cell}))' for word in words) + ")"


def about(asker: str, call: str) -> str:
    """Put a call's arguments into SLABWHY or its like. A name in lower case is that of a cell."""
    function, _, arguments = call.partition("(")
    return (
        f"{asker}({function if function.islower() else f'{chr(34)}{function}{chr(34)}'},{arguments}"
    )


def no_answer(call: str, portable: bool, advice: str) -> str:
    """Give text that says why `call` fails. A portable workbook has no SLABWHY, so it advises."""
    if portable:
        return f'"No answer: {advice}."'
    why = clause("why", about("SLABWHY", call))
    # The call may be sound, and something else at fault.
    reason = clause("reason", f'IF(OR({why}="OK",{why}="–"),"{advice}",{why})')
    return f'"No answer: "&{reason}&IF(RIGHT({reason})="?","",".")'


def checked(call: str) -> str:
    """Give a formula for what SLABCHECK doubts in a call, or for nothing."""
    check = clause("check", about("SLABCHECK", call))
    return f'IF(OR({check}="OK",{check}="–"),"",{check}&". ")'


def _subject(formula: str) -> str:
    """Give the first name in a formula that is not a function's or a sheet's."""
    found = re.search(r"(?<![\w.!$])[A-Za-z_]\w*(?![\w(!])", formula)
    return re.sub("_(value|si|used)$", "", found[0]) if found else "number"
