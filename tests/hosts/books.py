"""Small workbooks, as users and their programs save them."""

import io
import zipfile

import openpyxl
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from xlslab.hosts.headless.calculation import Calculation
from xlslab.xlsx.addresses import Area
from xlslab.xlsx.book import Book


def workbook(cells, names=(), title="Sheet", swaps=()):
    """A file with these cells. `swaps` edit its sheet's XML, to mimic other writers."""
    book = openpyxl.Workbook()
    book.active.title = title
    for address, value in cells.items():
        first, is_array = address.partition(":")[0], ":" in address
        book.active[first] = ArrayFormula(address, value) if is_array else value
    for name, definition in dict(names).items():
        book.defined_names.add(DefinedName(name, attr_text=definition))
    buffer = io.BytesIO()
    book.save(buffer)
    package = Book.from_bytes(buffer.getvalue()).package
    part = "xl/worksheets/sheet1.xml"
    for old, new in swaps:
        assert old.encode() in package.parts[part]
        package.parts[part] = package.parts[part].replace(old.encode(), new.encode())
    return package.zipped()


def results(*arguments, **options):
    calculation = Calculation(Book.from_bytes(workbook(*arguments, **options)))
    return {place.address: value for place, value in calculation.results.items()}


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def edited(content, *swaps):
    """The file with some text replaced, in whichever parts hold it."""
    package = Book.from_bytes(content).package
    for old, new in swaps:
        assert any(old.encode() in part for part in package.parts.values()), old
        package.parts = {n: p.replace(old.encode(), new.encode()) for n, p in package.parts.items()}
    return package.zipped()


def as_excel_saved(cells, stored, setting=""):
    """A file whose formulas hold the `stored` results, with no request to calculate on loading."""
    book = Book.from_bytes(edited(workbook(cells), ('fullCalcOnLoad="1"', setting)))
    for address, value in stored.items():
        book.sheets["Sheet"].store(Area.parse("Sheet", address).first, value, is_result=True)
    return book.to_bytes()


def stored_values(path, *addresses):
    sheet = openpyxl.load_workbook(path, data_only=True).active
    return [sheet[address].value for address in addresses]
