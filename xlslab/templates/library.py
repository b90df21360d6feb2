"""The list of templates, and turning one into a calculated workbook."""

import datetime
import io
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from openpyxl import Workbook
from openpyxl.writer.excel import ExcelWriter

from xlslab.calling.prose import joined
from xlslab.hosts.headless.calculation import Calculation
from xlslab.hosts.portable.compiler import add_lambdas
from xlslab.loggers.log import read_log
from xlslab.problems import Problem
from xlslab.templates import (
    calculator,
    charts,
    fire,
    fit,
    howlong,
    insulated,
    pipe,
    selfcheck,
    simulation,
    storage,
    sweep,
    table,
    wall,
)
from xlslab.templates.implied import with_implied
from xlslab.templates.parts import long_columns
from xlslab.templates.parts.common import Build, Loaded, Template, add_words
from xlslab.templates.parts.words import collected
from xlslab.xlsx.addresses import Place
from xlslab.xlsx.book import CREATOR, Book
from xlslab.xlsx.cells import show
from xlslab.xlsx.inputs import set_inputs

TEMPLATES = {
    module.__name__.rpartition(".")[2]: module.TEMPLATE
    for module in (
        sweep,
        storage,
        insulated,
        simulation,
        calculator,
        howlong,
        table,
        pipe,
        wall,
        fire,
        fit,
        charts,
        selfcheck,
    )
}

_FIXED_DATE = datetime.datetime(2026, 1, 1)  # so that the same template gives the same bytes


def load(
    name: str, path: Path, columns: Sequence[str], inputs: Iterable[tuple[str, str]]
) -> Loaded:
    """A template with the readings of a logger's file."""
    if not (template := _find(name)).load:
        takers = joined(other for other in TEMPLATES if TEMPLATES[other].load)
        raise Problem(f"--data is for the templates {takers}, not {name}")
    given = {cell.casefold(): value for cell, value in inputs}
    needs_outside = not given.keys() & {"front_tinf", "tinf of front"}
    log = read_log(
        path, columns, temperatures=template.logs_temperatures, needs_outside=needs_outside
    )
    loaded = template.load(log, given)
    return replace(loaded, remarks=log.remarks + loaded.remarks)


def generate(
    name: str,
    inputs: Iterable[tuple[str, str]] = (),
    *,
    portable: bool = False,
    build: Build | None = None,
) -> Calculation:
    """A template with some inputs changed, calculated and ready to save."""
    template = _find(name)
    if portable and template.not_portable_because:
        raise Problem(f"{name} has no portable edition: {template.not_portable_because}")
    inputs = list(inputs)
    chosen = {cell.casefold(): value.upper() for cell, value in inputs}
    system = {"system": "US" if chosen.get("units") == "US" else "SI"} if template.has_units else {}
    workbook, saved = (_built if build else _built_once)(
        build or template.build, portable, **system
    )
    book = Book.from_bytes(saved)
    long_columns.fill_in(workbook, book)
    set_inputs(book, with_implied(book, inputs))
    return Calculation(book)


def _built(build: Build, portable: bool, **system: str) -> tuple[Workbook, bytes]:
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    with collected() as clauses:
        build(workbook, portable, **system)
    add_words(workbook, clauses)
    (add_lambdas if portable else _add_xlwings_settings)(workbook)
    workbook.properties.creator = CREATOR
    workbook.properties.created = workbook.properties.modified = _FIXED_DATE
    buffer = io.BytesIO()
    ExcelWriter(workbook, zipfile.ZipFile(buffer, "w")).save()
    return workbook, buffer.getvalue()


_built_once = cache(_built)


def sample_in_force(name: str, calculation: Calculation, loaded: Loaded | None) -> list[str]:
    """A warning of the sample's inputs that still act on the user's own problem."""
    book, areas, left = calculation.book, calculation.book.named_areas(), []

    from_file = loaded.inputs if loaded else []

    def kept(place: Place) -> str:
        return "" if place in book.replaced else show(book.value(place))

    for sample in [*TEMPLATES[name].samples.split(), *(loaded.samples if loaded else ())]:
        first = areas[sample].first
        if sample == "layers":
            for number in range(1, areas[sample].shape[0]):
                row = first._replace(row=first.row + number)
                material, thickness = kept(row), kept(row._replace(column=row.column + 1))
                label = (
                    "layer"
                    if material and thickness
                    else "material of"
                    if material
                    else "thickness of"
                )
                left += [f"{label} {number} = {material} {thickness}"] * bool(material or thickness)
        elif kept(first) and sample not in from_file and not calculation.shown(f"{sample}_ignored"):
            left.append(f"{sample} = {kept(first)}")
    left = [" ".join(text.split()) for text in left]
    return [f"the sample still sets {'; '.join(left)}"] * bool(left)


def _find(name: str) -> Template:
    if name not in TEMPLATES:
        raise Problem(f'there is no template "{name}"; choose from {", ".join(TEMPLATES)}')
    return TEMPLATES[name]


def _add_xlwings_settings(workbook: Workbook) -> None:
    """No interpreter is named, so the user's own xlwings setting applies."""
    sheet = workbook.create_sheet("xlwings.conf")
    sheet.sheet_state = "hidden"
    sheet.append(["UDF Modules", "xlslab.udfs"])
    sheet.column_dimensions["A"].width = sheet.column_dimensions["B"].width = 18
