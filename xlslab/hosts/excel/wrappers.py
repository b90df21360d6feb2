"""Functions for xlwings' own add-in to import, made from the declarations."""

from collections.abc import Callable
from inspect import Parameter, Signature
from typing import Any

import xlwings as xw
from xlwings.conversion import ValueAccessor

from xlslab.hosts import sheet
from xlslab.hosts.catalogue import Entry
from xlslab.hosts.excel import CATEGORY, in_vba
from xlslab.hosts.excel.cells import as_clock, from_com, is_clock_format


def udf(entry: Entry) -> Callable[..., Any]:
    """The function, with the name, arguments and help that xlwings turns into VBA."""

    def function(*arguments: Any) -> list[list[Any]]:
        cells = from_com(arguments)
        # xlwings cannot return a real error value, so an error is text that starts with its code.
        return sheet.convert(sheet.call(entry.name, cells), str)

    parameters = [
        Parameter(
            in_vba(p.name),
            Parameter.POSITIONAL_OR_KEYWORD,
            default=None if p.optional else Parameter.empty,
        )
        for p in entry.parameters
    ]
    if entry.repeats_last:
        parameters[-1] = parameters[-1].replace(kind=Parameter.VAR_POSITIONAL)
    function.__name__ = function.__qualname__ = entry.name
    function.__doc__ = entry.summary
    function.__annotations__ = {}  # xlwings would take them for converters
    function.__signature__ = Signature(parameters)  # type: ignore[attr-defined]

    for parameter in entry.parameters:
        options = {"doc": parameter.help, "ndim": 2, "err_to_str": True}
        xw.arg(in_vba(parameter.name), _ClockAware, **options)(function)
    return xw.func(category=CATEGORY)(function)  # last, as xw.arg resets the category


class _ClockAware(ValueAccessor):  # type: ignore[misc]
    @classmethod
    def reader(cls, options: Any) -> Any:
        return ValueAccessor.reader(options).append_stage(_mark_clock_times)


def _mark_clock_times(context: Any) -> None:
    if context.range is not None and is_clock_format(context.range.number_format):
        context.value = [list(map(as_clock, row)) for row in context.value]
