"""xlwings user-defined functions, made from the declarations."""

from collections.abc import Callable
from inspect import Parameter, Signature
from typing import Any

import xlwings as xw
from openpyxl.styles.numbers import is_date_format
from xlwings.conversion import ValueAccessor

from xlslab.calling.errors import VALUE, CellError
from xlslab.calling.reading import as_moment
from xlslab.hosts import sheet
from xlslab.hosts.catalogue import Entry
from xlslab.hosts.excel import in_vba

CATEGORY = "xlslab"

# COM passes an error value as this plus its number. xlwings only translates the oldest seven.
_COM_ERRORS = -2146828288
_NEWER_ERRORS = {2045: "#SPILL!", 2050: "#CALC!"}


def udf(entry: Entry) -> Callable[..., Any]:
    """The function, with the name, arguments and help that xlwings turns into VBA."""

    def function(*arguments: Any) -> list[list[Any]]:
        cells = [_with_errors(argument) for argument in arguments]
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
        # Reading a format costs a COM call, so only the time pays for it.
        reader = _ClockAware if parameter.name == "t" else None
        xw.arg(in_vba(parameter.name), reader, doc=parameter.help, ndim=2, err_to_str=True)(
            function
        )
    return xw.func(category=CATEGORY)(function)  # last, as xw.arg resets the category


class _ClockAware(ValueAccessor):  # type: ignore[misc]
    """Excel can pass a cell that shows 8:00 as a plain 0.333, which would be read as seconds."""

    @classmethod
    def reader(cls, options: Any) -> Any:
        return ValueAccessor.reader(options).append_stage(_mark_clock_times)


def _mark_clock_times(context: Any) -> None:
    if context.range is not None and is_date_format(context.range.number_format):
        context.value = [
            [as_moment(cell) if isinstance(cell, float) else cell for cell in row]
            for row in context.value
        ]


def _with_errors(value: Any) -> Any:
    if isinstance(value, list):
        return [_with_errors(item) for item in value]
    if type(value) is int and 2000 <= (number := value - _COM_ERRORS) < 2100:
        return CellError(_NEWER_ERRORS.get(number, VALUE))
    return value
