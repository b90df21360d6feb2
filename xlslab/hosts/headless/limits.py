"""What the engine would get wrong. Such a formula is reported, and keeps its stored value."""

import re
from functools import cache

import formualizer as fz
from openpyxl.utils import FORMULAE

from xlslab.calling.spelling import did_you_mean
from xlslab.hosts.catalogue import catalogue
from xlslab.xlsx.addresses import Area
from xlslab.xlsx.book import Book

OURS = {entry.name for entry in catalogue(aliases=True)}

NEEDS_ARRAY = "it uses a range where Excel takes one cell; enter it as an array formula"

_CALENDAR = re.compile(
    "DATE.*|DAYS?(360)?|EDATE|EOMONTH|(ISO)?WEEK.*|MONTH|NETWORKDAYS.*|NOW|TODAY|WORKDAY.*|YEAR.*"
    "|TEXT|VALUE|ACCRINT.*|PRICE|TBILL.*|YIELD"
)
_LITERALS = re.compile(r'"[^"]*"|\\.')


def of_workbook(book: Book) -> str:
    if book.setting("calcPr", "fullPrecision") == "0":
        return "the workbook is set to precision as displayed, which the engine lacks"
    return ""


def of_call(function: str, areas: list[Area], book: Book) -> str:
    """Why a call of a built-in function on these cells cannot be trusted, if it cannot."""
    if function == "FORMULATEXT" or not _engine_has(function):
        hint = "" if function in FORMULAE else did_you_mean(function, OURS)
        return f"the engine has no function {function}{hint}"
    if function in ("SUBTOTAL", "AGGREGATE"):
        if any(book.sheets[area.sheet].has_hidden_row(area) for area in areas):
            return f"the engine's {function} does not see which rows are hidden"
    elif _CALENDAR.fullmatch(function) and book.setting("workbookPr", "date1904") == "1":
        return "the workbook counts dates from 1904, which the engine does not"
    return ""


def of_number_format(code: str) -> str:
    """Why TEXT cannot be trusted with this format, if it cannot."""
    bare = _LITERALS.sub("", code)
    if re.search(r"[0#.][Ee][+-]", bare):
        return "the engine's TEXT has no scientific format"
    if re.search(r"[?*_]|[0#]/[0-9#]|\[[<>=$]|[0#],+(?![0#,])|(?i:general)", bare):
        return "the engine's TEXT has no General, fractions, padding, conditions or scaling"
    return ""


@cache
def _engine_has(function: str) -> bool:
    probe = fz.Workbook()
    probe.add_sheet("Probe")
    try:
        probe.set_formula("Probe", 1, 1, f"={function}()")
        return bool(probe.evaluate_cell("Probe", 1, 1) != {"type": "Error", "kind": "Name"})
    except fz.ExcelEvaluationError as error:
        return "#NAME" not in str(error)
