"""How long to heat, cool, freeze or pasteurise a real thing, from its situation in words."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from openpyxl import Workbook

from xlslab.loggers.log import Log
from xlslab.templates.howlong import account, history, inputs, readings, results, summary
from xlslab.templates.parts.common import EDIT_HINT, Loaded, Template
from xlslab.templates.parts.form import Form
from xlslab.templates.parts.layers import NOT_PORTABLE
from xlslab.templates.parts.materials import add_materials
from xlslab.templates.parts.page import Page
from xlslab.templates.parts.surroundings import FOR_SAFETY

_LAST_ROW = 61  # that is printed


def build(workbook: Workbook, portable: bool, system: str, log: Log | None = None) -> None:
    subtitle = f'{EDIT_HINT} A number may have its unit, as in "4 in". {FOR_SAFETY}'
    page = Page(workbook, "How long", "How long will it take?", subtitle, columns=15, width=12)
    page.widths(B=22, G=2, N=2)
    form = Form(page, system)
    data = Page(workbook, "Working", "Working", "The stages in SI, and the history.", columns=16)
    inputs.add(form, data)
    readings.add(form, log)
    results.add(form, data)
    history.add(form, data)
    account.add(form, data)
    summary.add(form)
    page.sheet.print_area = f"A1:P{_LAST_ROW}"
    page.sheet.page_setup.orientation = "portrait"
    add_materials(workbook)


def load(log: Log, given: Mapping[str, str]) -> Loaded:
    if "ti" not in given:
        log = replace(log, times=log.times - log.times[0])
    settings, remarks = readings.implied_by(log, given)
    return Loaded(partial(build, log=log), remarks, [], settings=settings)


TEMPLATE = Template(
    "how long to heat, cool, freeze or pasteurise a real thing, and how sure that is",
    build,
    "{summary}",
    not_portable_because=NOT_PORTABLE,
    load=load,
    logs_temperatures=True,
    has_units=True,
    samples="material thing shape size length surroundings Ti Tinf target",
)
