"""Evaluating one formula, with no workbook."""

import io

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.worksheet.formula import ArrayFormula

from xlslab.hosts.headless.calculation import Calculation
from xlslab.hosts.headless.rewrite import rewrite
from xlslab.problems import Problem
from xlslab.xlsx.addresses import Place
from xlslab.xlsx.book import Book
from xlslab.xlsx.cells import Value

_HINT = "write it like =THETA(30, 0.2)"


def evaluate(formula: str) -> tuple[list[list[Value]], list[str]]:
    """The formula's result, as rows, and any warnings. The leading "=" is optional."""
    text = formula.strip().removeprefix("=")
    if not text or ILLEGAL_CHARACTERS_RE.search(text):
        raise Problem(f"that is not a formula; {_HINT}")
    workbook = openpyxl.Workbook()
    sheet = workbook.worksheets[0]
    sheet["A1"] = ArrayFormula("A1", f"={text}")
    buffer = io.BytesIO()
    workbook.save(buffer)
    book = Book.from_bytes(buffer.getvalue())

    rewritten = rewrite(book.formulas[0], 0, book)
    if rewritten.areas:
        raise Problem("a formula on its own has no cells to refer to; use xlslab calc on a file")
    if not rewritten.text and rewritten.obstacle:
        raise Problem(rewritten.obstacle.reason)
    calculation = Calculation(book)
    return calculation.whole_result(Place(sheet.title, 1, 1)), calculation.warnings
