"""A stored formula in the form that the engine runs, and what it needs and refers to."""

import math
import re
from dataclasses import dataclass, field
from functools import cache

import formualizer as fz

from xlslab.calling.errors import CellError
from xlslab.hosts.headless.elementwise import ELEMENTWISE
from xlslab.hosts.sheet import catalogue
from xlslab.xlsx.addresses import Area, Place
from xlslab.xlsx.book import Book
from xlslab.xlsx.syntax import Group, Node, Reference, Unreadable, parse, solid
from xlslab.xlsx.worksheet import Formula

CALL = "XLSLAB_CALL"
"""CALL(site, arguments…) stands for every xlslab call, so that each knows its own cell."""
EACH = "XLSLAB_EACH"
"""EACH("NAME", arguments…) applies a built-in function to each element of its arguments."""

_OURS = {entry.name for entry in catalogue(aliases=True)}
_MOMENT_FUNCTIONS = {"DATE", "DATEVALUE", "NOW", "TIME", "TIMEVALUE", "TODAY"}
_COMPUTED_REFERENCES = {"INDIRECT", "OFFSET"}
_ARRAY_MAKERS = {"ANCHORARRAY", "RANDARRAY", "SEQUENCE", "TEXTSPLIT", *_COMPUTED_REFERENCES}
_SCIENTIFIC_FORMAT = re.compile(r',\s*"[^"]*[0#][Ee][+-]')
_DEEPEST_NAME = 20


@dataclass
class Site:
    """One xlslab call in one cell."""

    name: str
    dates: list[tuple[int, int, int]] = field(default_factory=list)
    """Argument, row and column of each date, which the engine passes as a plain number."""
    result: list[list[float | str | CellError]] = field(default_factory=list)


class Rewritten:
    """One formula. It adds its calls to `all_sites`, where their numbers lead."""

    def __init__(self, formula: Formula, book: Book, all_sites: list[Site]) -> None:
        self.formula = formula
        self.sites: list[Site] = []
        self.areas: list[Area] = []
        self.unknown_names: list[str] = []
        self.has_hidden_references = False
        self.arrays = 0
        """How many of its parts may hold several values."""
        self.passed_ranges = 0
        """How many of those are ranges that go straight into an xlslab call."""
        self.obstacle: CellError | None = None
        """Why the engine cannot calculate it."""
        self._book, self._all_sites, self._home = book, all_sites, formula.area.sheet
        self._local_names: set[str] = set()
        self._depth = 0
        if formula.kind == "table":
            self._block("the engine has no what-if data tables")
        try:
            self.text = self._nodes(parse(formula.text))
            fz.parse(f"={self.text}")
        except (Unreadable, RecursionError, fz.ParserError):
            self.text = ""
            self._block("the formula cannot be read")

    def _block(self, reason: str) -> None:
        self.obstacle = self.obstacle or CellError("#NAME?", reason)

    def _nodes(self, nodes: list[Node]) -> str:
        return "".join(self._node(node) for node in nodes)

    def _node(self, node: Node) -> str:
        if isinstance(node, Group):
            return self._call(node) if node.function in _OURS else self._group(node)
        if node in (":", "#"):
            self.has_hidden_references = True
            self.arrays += 1
        return self._reference(node) if isinstance(node, Reference) else node

    def _reference(self, text: str) -> str:
        if cells := self._book.table_area(text, self.formula.area.first):
            text = str(cells)
        if area := self._book.area(text, self._home):
            self.areas.append(area)
            self.arrays += area.shape != (1, 1)
            if ":" in text and not area.is_unbounded:
                return str(area)  # the engine fails on corners in reverse order
        elif "[" in text.rpartition("!")[0]:
            self._block(f"it refers to another workbook: {text}")
        elif text.upper() in self._local_names:
            self.arrays += 1
        elif (definition := self._book.definition(text, self._home)) is not None:
            return self._named(text, definition)
        else:
            self.has_hidden_references = True  # such as one through several sheets
            self.arrays += 1
            self.unknown_names.append(text)
        return text

    def _named(self, name: str, definition: str) -> str:
        """Names are written out, as the engine drops any that calls a function from Python."""
        if self._depth > _DEEPEST_NAME:
            raise Unreadable(f"the name {name} refers to itself")
        nodes, known = parse(definition.removeprefix("=")), len(self.areas)
        self._depth += 1
        text = self._nodes(nodes)
        self._depth -= 1
        if len(self.areas) > known and _has_relative_address(nodes):
            self._block(f"the name {name} has a relative reference, which the engine lacks")
        return text if len(nodes) == 1 else f"({text})"

    def _group(self, group: Group) -> str:
        name, opening = group.function, group.opening
        if name in ("LET", "LAMBDA"):
            declared = group.parts[: -1 : 2 if name == "LET" else 1]
            self._local_names |= {str(node).upper() for part in declared for node in solid(part)}
        if name == "SINGLE":
            opening = "@("
        elif name and name not in self._local_names and not _engine_has(name):
            self._block(f"the engine has no function {name}")
        self.has_hidden_references |= name in _COMPUTED_REFERENCES
        self.arrays += opening == "{" or name in _ARRAY_MAKERS
        arrays, parts = self.arrays, zip(group.parts, group.marks, strict=True)
        inside = "".join(self._nodes(part) + mark for part, mark in parts)
        if name == "TEXT" and _SCIENTIFIC_FORMAT.search(inside):
            self._block("the engine's TEXT has no scientific format")
        if name in ELEMENTWISE and self.arrays > arrays:
            opening = f'{EACH}("{name}",'
        return opening + inside

    def _call(self, group: Group) -> str:
        site = Site(group.function)
        arguments = [self._argument(site, index, part) for index, part in enumerate(group.parts)]
        self.sites.append(site)  # after the calls inside it, whose errors come first
        self._all_sites.append(site)
        return f"{CALL}({len(self._all_sites) - 1},{','.join(arguments)})"

    def _argument(self, site: Site, index: int, nodes: list[Node]) -> str:
        text = self._nodes(nodes).strip()
        match solid(nodes):
            case []:
                return '""'  # the engine would pass 0
            case [Group() as call] if call.function in _MOMENT_FUNCTIONS:
                site.dates.append((index, 0, 0))
            case [Reference()] if area := self._book.area(text, self._home):
                self.passed_ranges += area.shape != (1, 1)
                if area.is_unbounded:
                    # The engine trims each whole column on its own, which would misalign two.
                    area = self._book.used_part(area)
                    text = str(area)
                for place in self._dates_in(area):
                    site.dates.append((index, place.row - area.top, place.column - area.left))
        return text

    def _dates_in(self, area: Area) -> list[Place]:
        dated = self._book.dated
        candidates = area.places() if math.prod(area.shape) <= len(dated) else dated
        return [place for place in candidates if place in dated and area.holds(place)]


def _has_relative_address(nodes: list[Node]) -> bool:
    for node in nodes:
        if isinstance(node, Group) and any(map(_has_relative_address, node.parts)):
            return True
        if isinstance(node, Reference) and Area.parse("", address := node.rpartition("!")[2]):
            pieces = address.replace(":", "").split("$")
            if pieces[0] or not all(piece.isalpha() or piece.isdigit() for piece in pieces[1:]):
                return True
    return False


@cache
def _engine_has(function: str) -> bool:
    if function in ("LET", "LAMBDA"):
        return True
    probe = fz.Workbook()
    probe.add_sheet("Probe")
    try:
        probe.set_formula("Probe", 1, 1, f"={function}()")
        return bool(probe.evaluate_cell("Probe", 1, 1) != {"type": "Error", "kind": "Name"})
    except fz.ExcelEvaluationError as error:
        return "#NAME" not in str(error)
