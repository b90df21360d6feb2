"""Built-in functions that Excel applies to each element of an array, but the engine does not.

Left alone, the engine gives ISNUMBER(A1:A9) one FALSE and SUMIF(A1:A9, {1,2}) a 0. So a scratch
workbook calculates one row for each element.
"""

from functools import partial
from typing import Any

import formualizer as fz
from openpyxl.utils import get_column_letter

from xlslab.calling.errors import ERROR_CODES
from xlslab.hosts.headless.values import Rows, for_all, from_engine, rows

WHOLE, OMITTED, SPREAD = "w", "o", "e"

CONDITIONAL = {
    "AVERAGEIF",
    "AVERAGEIFS",
    "COUNTIF",
    "COUNTIFS",
    "MAXIFS",
    "MINIFS",
    "SUMIF",
    "SUMIFS",
}
"""The engine skips errors in their ranges. Excel tests them, and gives one that is picked."""


def apply_to_each(function: str, roles: str, *arguments: Any) -> Any:
    """Call `function`. Each letter of `roles` says what is done with one argument."""
    scratch = fz.Workbook()
    scratch.set_temporal_egress("serial")
    spread: list[Rows] = []
    texts = []
    for number, (role, grid) in enumerate(zip(roles, map(rows, arguments), strict=True)):
        if function in CONDITIONAL:
            grid = [[_testable(cell) for cell in row] for row in grid]
        if role == SPREAD:
            spread.append(grid)
            texts.append(get_column_letter(len(spread) + 1) + "{0}")
        else:
            texts.append(_place(scratch, f"Whole{number}", grid) if role == WHOLE else "")
    formula = f"{function}({','.join(texts)})"
    if function in CONDITIONAL and not function.startswith("COUNT"):
        formula = _showing_errors(scratch, function, formula, texts, arguments)
    return for_all(partial(_calculate, scratch, formula), *spread or [[[None]]])


def _testable(cell: Any) -> Any:
    """An error, or a criterion that names one, as text that the engine can match."""
    text = str(from_engine(cell)) if isinstance(cell, dict) else cell
    if isinstance(text, str) and text.lstrip("<>=").upper() in ERROR_CODES:
        return text.upper().replace("#", "error ").rstrip("?")
    return cell


def _place(scratch: fz.Workbook, sheet: str, grid: Rows) -> str:
    scratch.add_sheet(sheet)
    scratch.set_values_batch(sheet, 1, 1, grid)
    return f"{sheet}!A1:{get_column_letter(len(grid[0]))}{len(grid)}"


def _calculate(scratch: fz.Workbook, formula: str, cases: list[tuple[Any, ...]]) -> list[Any]:
    numbers = range(1, len(cases) + 1)
    scratch.add_sheet("Cases")
    scratch.set_values_batch("Cases", 1, 2, [list(case) for case in cases])
    scratch.set_formulas_batch("Cases", 1, 1, [[f"=@({formula.format(n)})"] for n in numbers])
    scratch.evaluate_all()
    return [scratch.get_value("Cases", n, 1) for n in numbers]


def _showing_errors(
    scratch: fz.Workbook, function: str, formula: str, texts: list[str], arguments: tuple[Any, ...]
) -> str:
    """Number the errors among the values, and let the engine find the first that is picked."""
    grid = rows(arguments[2 if function.endswith("IF") and len(texts) > 2 else 0])
    errors = [cell for row in grid for cell in row if isinstance(cell, dict)]
    if not errors:
        return formula
    numbers = iter(range(len(errors), 0, -1))
    marks = [[next(numbers) if isinstance(cell, dict) else 0 for cell in row] for row in grid]
    criteria = ",".join(texts[:2] if function.endswith("IF") else texts[1:])
    picked = f"MAXIFS({_place(scratch, 'Marks', marks)},{criteria})"
    listed = _place(scratch, "Errors", [[error] for error in reversed(errors)])
    return f"IF({picked}>0,INDEX({listed},{picked}),{formula})"
