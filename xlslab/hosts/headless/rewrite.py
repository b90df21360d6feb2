"""A stored formula in the form that the engine runs, and what it needs and refers to."""

import math
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

import formualizer as fz

from xlslab.calling.errors import VALUE, CellError
from xlslab.hosts.catalogue import FIT, RANGE
from xlslab.hosts.headless import built_in, limits, parameters
from xlslab.hosts.headless.built_in import Piece, helper
from xlslab.xlsx.addresses import Area, Place
from xlslab.xlsx.book import Book
from xlslab.xlsx.syntax import Group, Node, Reference, Unreadable, parse, solid, split, unparse
from xlslab.xlsx.worksheet import Formula

_COMPARISONS = {"=", "<>", "<", ">", "<=", ">="}
_ARITHMETIC = {"+", "-", "*", "/", "^"}
_MOMENT_FUNCTIONS = {"DATE", "DATEVALUE", "NOW", "TIME", "TIMEVALUE", "TODAY"}
_DEEPEST_NAME = 20


@dataclass(frozen=True, slots=True)
class Site:
    """One xlslab call in one cell."""

    name: str
    dates: tuple[tuple[int, int, int], ...]
    """Argument, row and column of each date, which the engine passes as a plain number."""


@dataclass(slots=True, eq=False)
class Rewritten:
    formula: Formula
    text: str = ""
    many: bool = False
    """Whether it may give several values."""
    sites: tuple[Site, ...] = ()
    areas: tuple[Area, ...] = ()
    unknown_names: tuple[str, ...] = ()
    has_hidden_references: bool = False
    is_volatile: bool = False
    obstacle: CellError | None = None
    """Why the engine cannot calculate it."""


class _Wants(Enum):
    """What Excel makes of a range in some position of a formula."""

    ONE = auto()  # the cell in the formula's own row or column
    RANGE = auto()  # all of it, but arithmetic on it wants one
    ARRAY = auto()  # all of it, also in arithmetic

    def unless_array(self, wanted: "_Wants") -> "_Wants":
        return self if self is _Wants.ARRAY else wanted


def rewrite(formula: Formula, number: int, book: Book) -> Rewritten:
    """The formula, whose calls back into Python identify it by `number`."""
    rewriter = _Rewriter(formula, number, book)
    if formula.kind == "table":
        rewriter.block("the engine has no what-if data tables")
    rewriter.block(limits.of_workbook(book))
    try:
        text, many, *_ = rewriter.whole(solid(parse(formula.text)))
        fz.parse(f"={text}")
        rewriter.result.text, rewriter.result.many = text, many
    except Unreadable as cause:
        rewriter.block(f"cannot read the formula: {cause}")
    except (RecursionError, fz.ParserError) as cause:
        too_long = isinstance(cause, RecursionError) or "limit" in str(cause)
        detail = "it is too long for the engine" if too_long else "an operator or value is missing"
        rewriter.block(f"cannot read the formula: {detail}")
    return rewriter.result


class _Rewriter:
    def __init__(self, formula: Formula, number: int, book: Book) -> None:
        self.result = Rewritten(formula)
        self._number, self._book, self._home = number, book, formula.area
        self._is_plain = formula.kind == "plain"
        self._variables: dict[str, bool] = {}
        """The names that LET and LAMBDA declare, and whether each may hold several values."""
        self._depth = 0

    def block(self, reason: str, code: str = "#NAME?") -> None:
        if reason and not self.result.obstacle:
            self.result.obstacle = CellError(code, reason)

    def whole(self, nodes: list[Node]) -> Piece:
        wants = _Wants.ONE if self._is_plain else _Wants.ARRAY
        terms, signs = split(nodes, {"+", "-"})
        if not signs or split(nodes, {"&", *_COMPARISONS})[1] or not terms[-1]:
            return self._expression(nodes, wants)
        left = self._operand(nodes[: -len(terms[-1]) - 1], wants)
        right = self._operand(terms[-1], wants)
        text = helper("LAST_SUM", f"{left.aligned}+0", f"0{signs[-1]}{right.aligned}")
        return Piece(text, left.many or right.many)

    def _operand(self, nodes: list[Node], wants: _Wants) -> Piece:
        if not nodes:
            raise Unreadable("an operator lacks a value")
        return self._expression(nodes, wants.unless_array(_Wants.ONE))

    def _expression(self, nodes: list[Node], wants: _Wants) -> Piece:
        if len(nodes) > 1:
            for level in (_COMPARISONS, {"&"}, _ARITHMETIC):
                operands, operators = split(nodes, level)
                if operators:
                    return _joined([self._operand(part, wants) for part in operands], operators)
        match nodes:
            case []:
                return Piece("")
            case [Group() as group]:
                return self._group(group, wants)
            case [Reference() as reference]:
                return self._reference(reference, wants)
            case [str() as literal]:
                return Piece(literal, is_exact=literal.startswith('"') or len(literal) <= 16)
            case ["+", *rest]:
                return self._expression(rest, wants)
            case ["-", *rest]:
                piece = self._operand(rest, wants)
                return Piece(f"-{piece.aligned}", piece.many)
            case [*rest, "%"]:
                piece = self._operand(rest, wants)
                return Piece(f"{piece.aligned}%", piece.many)
            case ["@", *rest]:
                return Piece(f"@({self._expression(rest, _Wants.ARRAY).text})")
        # References joined by operators, a spilled range, or a LAMBDA that is called at once.
        self.result.has_hidden_references = True
        text = "".join(self._expression([node], _Wants.ARRAY).text for node in nodes)
        return _cells(text, wants)

    def _reference(self, text: str, wants: _Wants) -> Piece:
        if cells := self._book.table_area(text, self._home.first):
            text = str(cells)
        if area := self._book.area(text, self._home.sheet):
            return self._area(area, text, wants)
        if text.upper() in self._variables:
            return Piece(text, self._variables[text.upper()])
        if "[" in text.rpartition("!")[0]:
            self.block(f"it refers to another workbook: {text}")
        elif (definition := self._book.definition(text, self._home.sheet)) is not None:
            return self._named(text, definition, wants)
        elif "!" in text or "[" in text:
            self.result.has_hidden_references = True  # such as one through several sheets
            self.result.unknown_names += (text,)
        else:
            self.result.unknown_names += (text,)
            return Piece("#NAME?")  # the engine would fail the whole formula, IFERROR or not
        return Piece(text)

    def _area(self, area: Area, text: str, wants: _Wants) -> Piece:
        self.result.areas += (area,)
        many = area.shape != (1, 1)
        if many and wants is _Wants.ONE:
            self.block(limits.NEEDS_ARRAY, VALUE)
        if area.is_unbounded:
            return Piece(text, many, self._book.bounded(area))
        # The engine fails on corners in reverse order.
        return Piece(str(area) if ":" in text else text, many, area)

    def _named(self, name: str, definition: str, wants: _Wants) -> Piece:
        """Names are written out, as the engine drops any that calls a function from Python."""
        if self._depth > _DEEPEST_NAME:
            raise Unreadable(f"the name {name} refers to itself")
        nodes, known = solid(parse(definition.removeprefix("="))), len(self.result.areas)
        is_reference = len(nodes) == 1 and isinstance(nodes[0], Reference)
        was_plain, self._is_plain = self._is_plain, False
        self._depth += 1
        piece = self._expression(nodes, wants if is_reference else _Wants.ARRAY)
        self._depth -= 1
        self._is_plain = was_plain
        if len(self.result.areas) > known and _has_relative_address(nodes):
            self.block(f"the name {name} has a relative reference, which the engine lacks")
        if is_reference:
            return piece
        text = piece.text if len(nodes) == 1 else f"({piece.text})"
        return _cells(text, wants) if piece.many else Piece(text)

    def _group(self, group: Group, wants: _Wants) -> Piece:
        name, parts = group.function, [solid(part) for part in group.parts]
        if group.opening == "{":
            return Piece(unparse([group]), many=True)
        if not name:
            pieces = [self._expression(part, wants) for part in parts]
            return pieces[0]._replace(text=f"({','.join(piece.text for piece in pieces)})")
        if name in limits.OURS:
            return self._our_call(name, parts, wants)
        if name in ("LET", "LAMBDA") or name in self._variables:
            return self._with_variables(group, parts)
        if name == "SINGLE":
            return self._expression(["@", *parts[0]], wants)
        return self._built_in(name, [] if parts == [[]] else parts, wants)

    def _with_variables(self, group: Group, parts: list[list[Node]]) -> Piece:
        name, pieces = group.function, []
        for position, part in enumerate(parts):
            declares = position < len(parts) - 1 and name not in self._variables
            if declares and (name == "LAMBDA" or position % 2 == 0):
                self._variables[unparse(part).upper()] = True
            pieces.append(self._expression(part, _Wants.ARRAY))
            if name == "LET" and position % 2:
                self._variables[pieces[-2].text.upper()] = pieces[-1].many
        text = f"{group.opening}{','.join(piece.text for piece in pieces)})"
        return Piece(text, name != "LET" or pieces[-1].many)

    def _built_in(self, name: str, parts: list[list[Node]], wants: _Wants) -> Piece:
        known = len(self.result.areas)
        if self._is_plain and name in parameters.BRANCHING and wants is _Wants.ARRAY:
            wants = _Wants.RANGE
        arguments = [
            self._expression(part, _wanted(parameters.kind_of(name, position), wants))
            for position, part in enumerate(parts)
        ]
        self.block(limits.of_call(name, list(self.result.areas[known:]), self._book))
        self.result.is_volatile |= name in parameters.VOLATILE
        self.result.has_hidden_references |= name in ("INDIRECT", "OFFSET")

        if name in ("ROW", "COLUMN") and wants is _Wants.ARRAY:
            own = Piece(str(self._home), self._home.shape != (1, 1), self._home)
            if (cells := arguments[0] if arguments else own).many:
                return built_in.numbered(name, cells)
        if name in ("CELL", "INDIRECT", "OFFSET") and built_in.is_spread(name, arguments):
            self.block(f"the engine's {name} takes no array")
        if name == "TEXT" and len(arguments) == 2:
            code = helper("FORMAT", self._number, arguments[1].aligned)
            arguments[1] = Piece(code, arguments[1].many)
        if name in ("SUMIF", "AVERAGEIF") and len(arguments) == 3:
            arguments[2] = self._sized_like(arguments[0], arguments[2])
        piece = built_in.call(name, arguments)
        gives_cells = name in parameters.REFERRING and not piece.many
        return _cells(piece.text, wants) if gives_cells else piece

    def _sized_like(self, tested: Piece, values: Piece) -> Piece:
        """SUMIF takes only the corner of its values, and their extent from the cells it tests."""
        if not tested.area or not values.area or tested.area.shape == values.area.shape:
            return values
        (rows, columns), area = tested.area.shape, values.area
        area = area._replace(bottom=area.top + rows - 1, right=area.left + columns - 1)
        return self._area(area, str(area), _Wants.RANGE)

    def _our_call(self, name: str, parts: list[list[Node]], wants: _Wants) -> Piece:
        pieces = [self._expression(part, wants.unless_array(_Wants.RANGE)) for part in parts]
        dates: list[tuple[int, int, int]] = []
        for index, (part, piece) in enumerate(zip(parts, pieces, strict=True)):
            if len(part) == 1 and getattr(part[0], "function", "") in _MOMENT_FUNCTIONS:
                dates.append((index, 0, 0))
            elif area := piece.area:
                dates += [(index, r - area.top, c - area.left) for _, r, c in self._dates_in(area)]
        # After the calls inside it, whose errors come first.
        self.result.sites = _shared(*self.result.sites, Site(name, tuple(dates)))
        arguments = (piece.aligned or '""' for piece in pieces)  # the engine would pass 0
        text = helper("CALL", self._number, len(self.result.sites) - 1, *arguments)
        return Piece(text, name in (FIT, RANGE) or any(piece.many for piece in pieces))

    def _dates_in(self, area: Area) -> list[Place]:
        dated = self._book.sheets[area.sheet].dated
        candidates = area.places() if math.prod(area.shape) <= len(dated) else dated
        return [place for place in candidates if place in dated and area.holds(place)]


@lru_cache
def _shared(*sites: Site) -> tuple[Site, ...]:
    """One copy serves a whole filled-down column."""
    return sites


def _wanted(kind: str, outer: _Wants) -> _Wants:
    if kind == "b":
        return outer
    if kind == "a":
        return _Wants.ARRAY
    return outer.unless_array(_Wants.ONE if kind in parameters.SINGLE_KINDS else _Wants.RANGE)


def _cells(text: str, wants: _Wants) -> Piece:
    """Cells whose number only the calculation tells."""
    return Piece(f"@({text})") if wants is _Wants.ONE else Piece(text, many=True)


def _joined(pieces: list[Piece], operators: list[str]) -> Piece:
    texts = [piece.aligned for piece in pieces]
    if operators[0] == "&":
        texts = [built_in.as_text(piece).text for piece in pieces]
    elif operators[0] in _COMPARISONS and not any(p.is_exact and '"' in p.text for p in pieces):
        texts = [p.text if p.is_exact else helper("FIFTEEN", p.aligned) for p in pieces]
    text = "".join(text + operator for text, operator in zip(texts, [*operators, ""], strict=True))
    return Piece(text, any(piece.many for piece in pieces))


def _has_relative_address(nodes: list[Node]) -> bool:
    for node in nodes:
        if isinstance(node, Group) and any(map(_has_relative_address, node.parts)):
            return True
        if isinstance(node, Reference) and Area.parse("", address := node.rpartition("!")[2]):
            pieces = address.replace(":", "").split("$")
            if pieces[0] or not all(piece.isalpha() or piece.isdigit() for piece in pieces[1:]):
                return True
    return False
