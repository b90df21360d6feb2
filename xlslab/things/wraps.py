"""The `wrap` argument: words such as "50 mm mineral wool" or "foil and a towel", or a table."""

from functools import cache, lru_cache
from typing import NamedTuple, NoReturn

import numpy as np

from xlslab.calling import kinds
from xlslab.calling.errors import Cause, Fault
from xlslab.calling.prose import length
from xlslab.calling.reading import Argument, Kind, as_cells, as_error, is_blank, is_range
from xlslab.calling.scanner import (
    BREAK,
    FILLER,
    NUMBER,
    REFUSED,
    SEE_WORDS,
    Scan,
    Sense,
    Token,
    Vocabulary,
    may_be_several,
    trimmed,
)
from xlslab.calling.tables import Packed, has_headings
from xlslab.describing.assumptions import LENGTH, Assumed, Assumption, within
from xlslab.describing.curves import Setting, read_number
from xlslab.describing.layers import (
    HEADINGS,
    LAYER_CELLS,
    SPREAD_MASS,
    WRAP_HEADINGS,
    LayerRow,
    LayerRows,
    read_layers,
)
from xlslab.describing.materials import find_material
from xlslab.properties.materials import PROPERTIES, listed
from xlslab.properties.names import named
from xlslab.properties.tables import Row, built, names_in, require
from xlslab.things.materials import check_cells

_CELLS = {
    "thickness",
    SPREAD_MASS,
    *PROPERTIES,
    "contact",
    "emissivity",
    "latent",
    "melt",
    "melt_end",
    "Ti",
}
_AMOUNTS = ("length", "mass")
_MOST_COUNT = 1000
_EXAMPLE = '"50 mm mineral wool", "foil" or "foil and a towel"'


class Wrap(NamedTuple):
    """An everyday wrap, which is taken as one layer."""

    names: list[str]
    material: str
    thickness: float
    """In m."""
    spread: float
    """The factor by which a real one's thickness may differ."""
    is_box: bool
    """Whether the layers that are named after it lie inside it."""
    source: str


@cache
def wraps() -> list[Wrap]:
    def wrap(row: Row) -> Wrap:
        require(named(row["material"]), "its material is not listed")
        numbers = float(row["thickness_mm"]) / 1000, float(row["spread"])
        require(numbers[0] > 0 and numbers[1] >= 1, "its thickness or its spread is too small")
        return Wrap(names_in(row), row["material"], *numbers, bool(row["box"]), row["source"])

    return built("wraps", wrap)


@cache
def vocabulary() -> Vocabulary:
    first = [(name, Sense("wrap", wrap)) for wrap in wraps() for name in wrap.names]
    return Vocabulary("wrap", (*_AMOUNTS, "temperature"), _EXAMPLE, first)


def is_wrap_table(given: object) -> bool:
    """Tell the layers of one wrap from a range of wraps."""
    if has_headings(given, HEADINGS):
        return True
    cells = as_cells("wrap", given) if is_range(given) else np.zeros(0)
    return cells.size > 1 and any(isinstance(c, float | int) and c for c in cells.ravel().tolist())


def read_wrap(cell: object) -> LayerRows:
    """Read the wrap's layers, from the outside in."""
    if error := as_error(cell):
        raise Fault(Cause.INHERITED, f"wrap is {error}", error.code)
    if isinstance(cell, Packed):
        rows = read_layers(Argument("wrap", Kind("", kinds.FINITE)), cell.table, is_wrap=True)
        for row in rows:
            check_cells(row, _CELLS, "a wrap")
        return rows
    if is_blank(cell) or cell == 0 or str(cell).strip().casefold() == "none":
        return LayerRows()
    return _from_words(str(cell))


@lru_cache(maxsize=1000)
def _from_words(text: str) -> LayerRows:
    """Read layers that are named in the order in which they are put on."""
    scan = Scan(text, "wrap", vocabulary())
    for token in filter(may_be_several, scan.find("length")):
        scan.split(token)  # no wrap is a metre thick, so this is a grade, as in "steel 316 100 mm"
    # A material's own name may hold a comma or an "and".
    size, _, rest = _parts(scan, scan.tokens)
    if size and rest and named(_text(scan, rest)):
        return LayerRows([_layer(scan, scan.tokens, 1)])
    clauses = _from_the_inside(_clauses(scan.tokens)) or [[]]
    layers = [_layer(scan, tokens, number) for number, tokens in enumerate(clauses, 1)]
    return LayerRows(reversed(layers))


def _clauses(tokens: list[Token]) -> list[tuple[str, list[Token]]]:
    """Part the tokens into layers, each with the meaning of the word that joins it to the last."""
    runs: list[tuple[str, list[Token]]] = [("", [])]
    for token in tokens:
        if token.kind in ("joint", BREAK):
            runs.append((token.meaning, []))
        else:
            runs[-1][1].append(token)
    clauses: list[tuple[str, list[Token]]] = []
    for way, run in ((way, trimmed(run)) for way, run in runs):
        if clauses and run and (_is_nameless(run) or _is_nameless(clauses[-1][1])):
            clauses[-1][1].extend(run)
        elif run:
            clauses.append((way, run))
    return clauses


def _from_the_inside(clauses: list[tuple[str, list[Token]]]) -> list[list[Token]]:
    """Order the layers. Each goes over the last, unless its joint says "in" or that is a box."""
    ordered: list[list[Token]] = []
    place, is_after_box = -1, False
    for way, tokens in clauses:
        goes_in = way == "in" or (is_after_box and not way)
        place = max(place, 0) if goes_in else place + 1
        ordered.insert(place, tokens)
        is_after_box = any(token.kind == "wrap" and token.meaning.is_box for token in tokens)
    return ordered


def _is_nameless(tokens: list[Token]) -> bool:
    return all(token.kind in (*_AMOUNTS, "temperature", FILLER) for token in tokens)


def _parts(scan: Scan, tokens: list[Token]) -> tuple[Token | None, Token | None, list[Token]]:
    """Part a layer's tokens into its thickness or mass, its temperature, and its name."""
    found: dict[str, Token] = {}
    rest = trimmed(tokens)
    for index in (0, -1, -1):
        kind = rest[index].kind if rest else ""
        key = "size" if kind in _AMOUNTS else kind
        if key == "temperature" and _is_of_name(scan, rest, rest[index]):
            continue
        if key in ("size", "temperature") and key not in found:
            found[key], rest = rest[index], trimmed([x for x in rest if x is not rest[index]])
    # A name may start with a filler, as "packed snow" does.
    before = tokens[: tokens.index(rest[0])][-1:] if rest else []
    if before and before[0].kind == FILLER and named(_text(scan, before + rest)):
        rest = before + rest
    return found.get("size"), found.get("temperature"), rest


def _is_of_name(scan: Scan, tokens: list[Token], temperature: Token) -> bool:
    """Say whether a temperature is a grade, as "440C" is, or ends a listed name."""
    whole = _text(scan, tokens).casefold()
    is_grade = temperature.text.isalnum() and named(temperature.text)
    return bool(is_grade) or whole in map(str.casefold, listed())


def _text(scan: Scan, tokens: list[Token]) -> str:
    return scan.plain[tokens[0].start : tokens[-1].end] if tokens else ""


def _counted(scan: Scan, tokens: list[Token]) -> tuple[float, list[Token]]:
    """Part a count from a layer, as in "2 towels" or "2 x 500 g gel packs" but not "304 steel"."""
    first, *others = trimmed(tokens) or [Token(BREAK, "", "")]
    others = trimmed(others)
    is_count = first.kind == NUMBER and others and others[0].kind in ("wrap", *_AMOUNTS)
    if not is_count or named(first.text):
        return 1, tokens
    if others[0].kind == "length" and any(token.text == "x" for token in tokens):
        scan.refuse(
            "a layer has one size, its thickness", '"20 mm cork" or "2 layers of 20 mm cork"'
        )
    if not 1 <= first.meaning < _MOST_COUNT:
        scan.refuse(f'"{first.text}" is not a count of layers')
    return first.meaning, others


def _refuse_layer(scan: Scan, name: str) -> NoReturn:
    for token in scan.find(REFUSED):
        scan.refuse_word(token)
    if not name:
        scan.refuse("it names no material")
    if named(name):
        scan.refuse(f'"{name}" needs a thickness or a mass', f'"20 mm {name}" or "500 g {name}"')
    hint = scan.hint(name)
    problem = f'"{name}" is not a known wrap{hint}, or a material with its thickness or its mass'
    raise scan.fault(f"but {problem}; write it like {_EXAMPLE}, and {SEE_WORDS}")


def _layer(scan: Scan, tokens: list[Token], number: int) -> LayerRow:
    count, tokens = _counted(scan, tokens)
    size, start, rest = _parts(scan, tokens)
    name = typed = _text(scan, rest)
    key = "mass" if size and size.kind == "mass" else "thickness"
    thickness = read_number("wrap", LAYER_CELLS[key], size.text) if size else None
    if [token.kind for token in rest] == ["wrap"] and not (size and named(name)):
        typed = (wrap := rest[0].meaning).material
        if thickness is None:
            usual = count * wrap.thickness
            sentence = f"the {name} is {length(usual)} of {wrap.material}"
            instead = f'its thickness, as in "{length(usual)} {name}"'
            about = within(usual, wrap.spread), sentence, wrap.source, instead, LENGTH
            thickness = Assumed.of(Assumption(f"thickness of wrap {number}", usual, *about))
    elif thickness is None or not rest:
        _refuse_layer(scan, name)
    if size and count > 1:
        thickness *= count
    cells: dict[str, Setting] = {SPREAD_MASS if key == "mass" else key: thickness}
    if start:
        cells["Ti"] = read_number("wrap", LAYER_CELLS["melt"], start.text)
    where, material = dict.fromkeys(WRAP_HEADINGS, "wrap"), find_material(typed, "wrap")
    row = LayerRow(name, cells, material, where, {}, typed)
    if row.is_gap and key == "mass":
        scan.refuse("an air gap has a thickness, not a mass")
    return row
