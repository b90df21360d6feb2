"""The text of a call to a built-in function, such that the engine gives Excel's answer."""

from collections.abc import Sequence
from typing import NamedTuple

from xlslab.hosts.headless import elementwise, mended, parameters
from xlslab.hosts.headless.parameters import SINGLE_KINDS, kind_of
from xlslab.xlsx.addresses import Area


class Piece(NamedTuple):
    """A rewritten part of a formula."""

    text: str
    many: bool = False
    """Whether it may hold several values."""
    area: Area | None = None
    """Its cells, if it is nothing but a reference. Whole columns and rows are cut short."""
    is_exact: bool = False
    """Whether it is text, or a typed number: either way it has no 16th digit."""

    @property
    def aligned(self) -> str:
        """The engine trims each whole column on its own, which would misalign two."""
        return str(self.area) if self.area and self.many else self.text


def helper(name: str, *arguments: object) -> str:
    return f"{mended.PREFIX}{name}({','.join(map(str, arguments))})"


def as_text(piece: Piece) -> Piece:
    if piece.text.startswith('"') and piece.is_exact:
        return piece
    return Piece(helper("AS_TEXT", piece.aligned or '""'), piece.many)


def call(function: str, given: Sequence[Piece]) -> Piece:
    arguments = _completed(function, given)
    kinds = [kind_of(function, position) for position in range(len(arguments))]
    spread = is_spread(function, arguments)
    many = spread or function in parameters.ARRAY_MAKERS
    many |= any(a.many for a, kind in zip(arguments, kinds, strict=True) if kind == "b")
    aligned = [argument.aligned for argument in arguments]

    if function in mended.BUILT_IN:
        return Piece(helper(function, *aligned), many)
    if function in ("IF", "IFERROR", "IFNA"):  # the engine spreads these itself, and lazily
        return Piece(f"{function}({','.join(aligned if spread else _texts(arguments))})", many)
    if spread:
        return Piece(_each(function, arguments, kinds), many)
    text = f"{function}({','.join(aligned if 'a' in kinds[1:] else _texts(arguments))})"
    if function in elementwise.CONDITIONAL and len(arguments) > 1:
        # The scratch workbook is slow, so it is only used where there is an error.
        tests = (f"ISERROR({f'SUM({a.text})' if a.many else a.text or 0})" for a in arguments)
        text = f"IF(OR({','.join(tests)}),{_each(function, arguments, kinds)},{text})"
    return Piece(helper("NOT_EMPTY", text) if function in ("DROP", "TAKE") else text, many)


def is_spread(function: str, arguments: Sequence[Piece]) -> bool:
    """Whether an array stands where the function takes one value."""
    return any(a.many and kind_of(function, n) in SINGLE_KINDS for n, a in enumerate(arguments))


def numbered(function: str, cells: Piece) -> Piece:
    """ROW or COLUMN of a range, which the engine gives for the first cell only."""
    count, first = f"{function}S({cells.text})", f"{function}({cells.text})"
    if area := cells.area:  # with no reference left, a cell may lie inside the range
        across = function == "COLUMN"
        count, first = str(area.shape[across]), str(area.left if across else area.top)
    return Piece(f"SEQUENCE({f'{count},1' if function == 'ROW' else f'1,{count}'},{first})", True)


def _texts(arguments: Sequence[Piece]) -> list[str]:
    return [argument.text for argument in arguments]


def _completed(function: str, given: Sequence[Piece]) -> list[Piece]:
    arguments: list[Piece] = []
    for position, piece in enumerate(given):
        kind, default = kind_of(function, position), parameters.DEFAULTS.get(function, {})
        if not piece.text and position in default:
            piece = Piece(default[position].format(*_texts(arguments)))
        elif kind in "tT":
            piece = as_text(piece)
        elif kind == "i":
            piece = call("TRUNC", [piece])
        arguments.append(piece)
    return arguments


def _each(function: str, arguments: Sequence[Piece], kinds: Sequence[str]) -> str:
    roles = "".join(
        elementwise.OMITTED
        if not argument.text
        else elementwise.SPREAD
        if kind in SINGLE_KINDS + "b"
        else elementwise.WHOLE
        for argument, kind in zip(arguments, kinds, strict=True)
    )
    return helper("EACH", f'"{function}"', f'"{roles}"', *(a.aligned or "0" for a in arguments))
