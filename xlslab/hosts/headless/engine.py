"""formualizer, loaded with rewritten formulas and with xlslab's functions."""

import copy
import math
from collections.abc import Sequence
from typing import Any

import formualizer as fz

from xlslab.calling.errors import NUM, VALUE, CellError
from xlslab.calling.reading import as_moment
from xlslab.hosts import sheet
from xlslab.hosts.headless.elementwise import apply_to_each
from xlslab.hosts.headless.rewrite import CALL, EACH, Rewritten, Site
from xlslab.problems import Problem
from xlslab.xlsx.addresses import Area, Place
from xlslab.xlsx.book import Book
from xlslab.xlsx.worksheet import Value, Worksheet

CIRCULAR, UNIMPLEMENTED = "#CIRC!", "#N/IMPL!"

_FIT = "XLSLAB_FIT"
_CODES = {
    "Value": VALUE,
    "Num": NUM,
    "Div": "#DIV/0!",
    "Na": "#N/A",
    "Name": "#NAME?",
    "Null": "#NULL!",
    "Ref": "#REF!",
    "Spill": "#SPILL!",
    "Calc": "#CALC!",
    "Circ": CIRCULAR,
    "NImpl": UNIMPLEMENTED,
}
_KINDS = {code: kind for kind, code in _CODES.items()}


class Engine:
    """A workbook, calculated on construction."""

    def __init__(self, book: Book) -> None:
        self._sites: list[Site] = []
        self.formulas = [Rewritten(formula, book, self._sites) for formula in book.formulas]
        self.whole_results: dict[Rewritten, list[list[Any]]] = {}
        """What array formulas gave, before it was cut or padded to their cells."""
        config = fz.EvaluationConfig()
        config.enable_parallel = False  # threads would only queue for the interpreter
        try:
            self._workbook = fz.Workbook.from_bytes(
                self._engine_copy(book), config=fz.WorkbookConfig(eval_config=config)
            )
            self._workbook.set_temporal_egress("serial")
            self._workbook.register_function(CALL, self._call, min_args=1)
            self._workbook.register_function(EACH, _each, min_args=2)
            self._workbook.register_function(_FIT, self._fit, min_args=2, max_args=2)
            self._workbook.evaluate_all()
        except (OSError, RuntimeError, ValueError, fz.ExcelEvaluationError) as error:
            raise Problem(f"the engine cannot calculate {book.package.label}: {error}") from None

    def value(self, place: Place) -> Value:
        return from_engine(self._workbook.get_value(*place))

    def _engine_copy(self, book: Book) -> bytes:
        sheets = {name: Worksheet(name, copy.deepcopy(s.root)) for name, s in book.sheets.items()}
        for number, rewritten in enumerate(self.formulas):
            area, text = rewritten.formula.area, rewritten.text
            if rewritten.obstacle:
                text = "NA()"
            elif rewritten.formula.kind != "plain" or rewritten.arrays:
                # The engine spills every array, whatever cells the formula was entered in.
                text = f"{_FIT}({number},({text}))"
            for place in area.places():
                sheets[area.sheet].set_formula(place, text if place == area.first else None)
        parts = {book.sheet_parts[name]: worksheet.root for name, worksheet in sheets.items()}
        return book.package.zipped(parts, compress=False)

    def _call(self, number: float, *given: Any) -> Any:
        site = self._sites[int(number)]
        arguments: list[list[list[object]]] = [
            [[from_engine(c) if isinstance(c, dict) else c for c in row] for row in _rows(argument)]
            for argument in given
        ]
        for index, row, column in site.dates:
            if isinstance(days := arguments[index][row][column], float):
                arguments[index][row][column] = as_moment(days)
        site.result = sheet.call(site.name, arguments)
        return _returned(sheet.convert(site.result, _engine_error))

    def _fit(self, number: float, result: Any) -> Any:
        rewritten = self.formulas[int(number)]
        grid = self.whole_results[rewritten] = _rows(result)
        return _returned(_fitted(grid, rewritten.formula.area))


def from_engine(value: Any) -> Value:
    if isinstance(value, dict):
        return CellError(_CODES.get(value.get("kind", ""), UNIMPLEMENTED))
    if isinstance(value, bool | str | None):
        return value
    return float(value) if math.isfinite(value) else CellError(NUM)


def _each(function: str, *arguments: Any) -> Any:
    return _returned(apply_to_each(function, [_rows(argument) for argument in arguments]))


def _engine_error(error: CellError) -> dict[str, str]:
    return {"type": "Error", "kind": _KINDS[error.code]}


def _rows(value: Any) -> list[list[Any]]:
    return value if isinstance(value, list) else [[value]]


def _returned(grid: list[list[Any]]) -> Any:
    return grid[0][0] if len(grid) == len(grid[0]) == 1 else grid


def _fitted(grid: list[list[Any]], area: Area) -> list[list[Any]]:
    """As in Excel: one row or column is repeated, and cells past a longer result are #N/A."""

    def stretched(items: Sequence[Any], count: int, filler: Any) -> list[Any]:
        return [*items[:count], *[items[0] if len(items) == 1 else filler] * (count - len(items))]

    (rows, columns), missing = area.shape, _engine_error(CellError("#N/A"))
    return [stretched(row, columns, missing) for row in stretched(grid, rows, [missing])]
