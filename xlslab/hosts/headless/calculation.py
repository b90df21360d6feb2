"""Calculate a workbook, say what went wrong in which cell, and store the results."""

from collections.abc import Iterable, Iterator
from itertools import chain

from xlslab.calling.errors import NUM, VALUE, CellError
from xlslab.hosts.headless.dependants import Dependants
from xlslab.hosts.headless.engine import CIRCULAR, UNIMPLEMENTED, Engine, from_engine
from xlslab.hosts.headless.rewrite import Rewritten
from xlslab.hosts.sheet import ALIASES
from xlslab.xlsx.addresses import Area, Place
from xlslab.xlsx.book import Book
from xlslab.xlsx.worksheet import Value

_ENGINE_LIMITS = {
    CIRCULAR: CellError("#REF!", "it is in a circular reference, or depends on one"),
    UNIMPLEMENTED: CellError("#NAME?", "the engine lacks something that it uses, or depends on"),
}
_MEANINGS = {
    VALUE: "a value has the wrong type",
    NUM: "a number is out of range",
    "#DIV/0!": "it divides by zero",
    "#N/A": "a value is not available",
    "#REF!": "a reference is not valid",
    "#SPILL!": "other cells are in the way of its result",
}


class Calculation:
    def __init__(self, book: Book) -> None:
        self.book = book
        self._engine = Engine(book)
        self.results: dict[Place, Value] = {}
        """Every cell that a formula fills."""
        for rewritten in self._engine.formulas:
            for place in rewritten.formula.area.places():
                value = self._engine.value(place)
                self.results[place] = 0.0 if value is None else value
        self.skipped = self._with_dependants(
            {f: why for f in self._engine.formulas if (why := self._obstacle(f))}
        )
        """Formulas that the engine cannot vouch for. Their stored values are left alone."""
        for rewritten in self._engine.formulas:
            self._explain(rewritten)

    @property
    def errors(self) -> dict[Place, CellError]:
        return {place: v for place, v in self.results.items() if isinstance(v, CellError)}

    @property
    def warnings(self) -> list[str]:
        found = []
        for alias, name in ALIASES.items():
            users = [f for f in self._engine.formulas if any(s.name == alias for s in f.sites)]
            if users:
                where = str(users[0].formula.area.first)
                where += f" and {len(users) - 1} more" if len(users) > 1 else ""
                found.append(
                    f"{where}: Excel refuses {alias}( as it is a cell address; use {name}("
                )
        return found

    def grid(self, area: Area) -> list[list[Value]]:
        """The values of any cells, inputs included."""
        area = self.book.used_part(area)
        values = [self._value_at(place) for place in area.places()]
        width = area.shape[1]
        return [values[start : start + width] for start in range(0, len(values), width)]

    def value(self, name: str) -> Value:
        """The value of a named cell."""
        return self.grid(self.book.named_areas()[name])[0][0]

    def whole_result(self, place: Place) -> list[list[Value]]:
        """All that the array formula at `place` gives, however few cells it was entered in."""
        rewritten = next(f for f in self._engine.formulas if f.formula.area.first == place)
        if rewritten in self.skipped:
            return [[self.skipped[rewritten]]]
        whole = self._engine.whole_results.get(rewritten, [[None]])
        if len(whole) == len(whole[0]) == 1:
            return [[self.results[place]]]
        return [
            [self._explained(rewritten, (i, j), from_engine(cell)) for j, cell in enumerate(row)]
            for i, row in enumerate(whole)
        ]

    def saved(self) -> bytes:
        """The workbook with fresh stored values, and all else as it was."""
        for rewritten in self._engine.formulas:
            if rewritten not in self.skipped:
                area = rewritten.formula.area
                for place in area.places():
                    self.book.sheets[area.sheet].store(place, self.results[place], is_result=True)
        return self.book.to_bytes()

    def _value_at(self, place: Place) -> Value:
        return self.results[place] if place in self.results else self._engine.value(place)

    def _obstacle(self, rewritten: Rewritten) -> CellError | None:
        formula, first = rewritten.formula, self.results[rewritten.formula.area.first]
        if rewritten.obstacle:
            return rewritten.obstacle
        if isinstance(first, CellError) and first.code in _ENGINE_LIMITS:
            return _ENGINE_LIMITS[first.code]
        whole = self._engine.whole_results.get(rewritten, [[first]])
        shape = len(whole), len(whole[0])
        if shape == formula.area.shape or (shape == (1, 1) and isinstance(first, CellError)):
            return None
        if formula.kind == "spill":
            return CellError("#SPILL!", "its result has changed size, to {}×{}".format(*shape))
        # A plain cell shows a call's first result, but Excel cuts other ranges at the cell's row.
        if formula.kind == "plain" and rewritten.arrays > rewritten.passed_ranges:
            return CellError(VALUE, "it gives a range; enter it as an array formula")
        return None

    def _with_dependants(self, skipped: dict[Rewritten, CellError]) -> dict[Rewritten, CellError]:
        """Add all that depends on a skipped cell: IFERROR would hide it behind a wrong number."""
        if not skipped:
            return skipped
        index = Dependants(self._engine.formulas)
        waiting = [(rewritten, rewritten.formula.area.first) for rewritten in skipped]
        while waiting:
            source, origin = waiting.pop()
            for dependant in index.of(source.formula.area):
                if dependant not in skipped:
                    needs = "may need" if dependant.has_hidden_references else "needs"
                    skipped[dependant] = CellError(skipped[source].code, f"it {needs} {origin}")
                    waiting.append((dependant, origin))
        return skipped

    def _explain(self, rewritten: Rewritten) -> None:
        area = rewritten.formula.area
        for place in area.places():
            if why := self.skipped.get(rewritten):
                reason = f"not calculated, stored value kept: {why.reason}"
                self.results[place] = CellError(why.code, reason)
            else:
                offset = place.row - area.top, place.column - area.left
                self.results[place] = self._explained(rewritten, offset, self.results[place])

    def _explained(self, rewritten: Rewritten, offset: tuple[int, int], value: Value) -> Value:
        if not isinstance(value, CellError):
            return value
        return CellError(value.code, next(self._reasons(rewritten, offset, value.code)))

    def _reasons(self, rewritten: Rewritten, offset: tuple[int, int], code: str) -> Iterator[str]:
        """Possible causes of an error, the most telling first."""
        whole = self._engine.whole_results.get(rewritten, [[None]])
        if any(1 < size <= i for size, i in zip((len(whole), len(whole[0])), offset, strict=True)):
            yield "the array formula covers more cells than its result"
        for site in rewritten.sites:
            if site.result and len(whole) * len(whole[0]) > 1:
                row = site.result[min(offset[0], len(site.result) - 1)]
                cells: Iterable[Value] = [row[min(offset[1], len(row) - 1)]]
            else:
                cells = chain.from_iterable(site.result)
            for cell in cells:
                if isinstance(cell, CellError) and cell.code == code:
                    yield f"{site.name}: {cell.reason}"
        if code == "#NAME?" and rewritten.unknown_names:
            yield f"there is no name {rewritten.unknown_names[0]}"
        for area in rewritten.areas:
            if area.shape == (1, 1) and getattr(self._value_at(area.first), "code", None) == code:
                yield f"it uses {area}, which is {code}"
        yield _MEANINGS.get(code, "the formula gives this error")
