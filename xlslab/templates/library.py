"""The list of templates, and turning one into a calculated workbook."""

import datetime
import io
import zipfile
from collections.abc import Iterable

from openpyxl import Workbook
from openpyxl.writer.excel import ExcelWriter

from xlslab.hosts.headless.calculation import Calculation
from xlslab.hosts.portable.compiler import add_lambdas
from xlslab.problems import Problem
from xlslab.templates import (
    calculator,
    charts,
    fire,
    insulated,
    selfcheck,
    simulation,
    storage,
    sweep,
    wall,
)
from xlslab.xlsx.book import Book
from xlslab.xlsx.charts import CREATOR
from xlslab.xlsx.inputs import set_inputs

TEMPLATES = {
    module.__name__.rpartition(".")[2]: module.TEMPLATE
    for module in (sweep, storage, insulated, simulation, calculator, wall, fire, charts, selfcheck)
}

_FIXED_DATE = datetime.datetime(2026, 1, 1)  # so that the same template gives the same bytes


def generate(
    name: str, inputs: Iterable[tuple[str, str]] = (), *, portable: bool = False
) -> Calculation:
    """A template with some inputs changed, calculated and ready to save."""
    if name not in TEMPLATES:
        raise Problem(f'there is no template "{name}"; choose from {", ".join(TEMPLATES)}')
    template = TEMPLATES[name]
    if portable and template.not_portable_because:
        raise Problem(f"{name} has no portable edition: {template.not_portable_because}")
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    template.build(workbook, portable)
    (add_lambdas if portable else _add_xlwings_settings)(workbook)
    workbook.properties.creator = CREATOR
    workbook.properties.created = workbook.properties.modified = _FIXED_DATE
    buffer = io.BytesIO()
    ExcelWriter(workbook, zipfile.ZipFile(buffer, "w")).save()

    book = Book.from_bytes(buffer.getvalue())
    set_inputs(book, inputs)
    return Calculation(book)


def _add_xlwings_settings(workbook: Workbook) -> None:
    """No interpreter is named, so the user's own xlwings setting applies."""
    sheet = workbook.create_sheet("xlwings.conf")
    sheet.append(["UDF Modules", "xlslab.udfs"])
    sheet.column_dimensions["A"].width = sheet.column_dimensions["B"].width = 18
