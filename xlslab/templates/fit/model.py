"""The inputs, and the calls that use them. `x_used` is the fitted `x`, or else the typed one."""

from xlslab.calling.errors import Fault
from xlslab.calling.tables import convert
from xlslab.templates.parts.common import properties
from xlslab.templates.parts.page import Field
from xlslab.templates.parts.rules import NUMBER, POSITIVE, UNIT_INTERVAL, Rule

SHAPE = Field(
    "Shape", "shape", "sphere", "", Rule.one_of(("slab", "insulated", "cylinder", "sphere"))
)
NUMBERS = [
    Field("Full width or diameter, size", "size", 0.051, "m", POSITIVE),
    Field("Sensor, pos (0 centre, 1 surface)", "pos", 0, "", UNIT_INTERVAL),
    Field("Initial temperature, Ti", "Ti", 5.4, "°C", NUMBER),
    Field("Ambient temperature, Tinf", "Tinf", 54.2, "°C", NUMBER),
    *properties(1000, 116, 8498, 377),
]
MOST_UNKNOWNS = 5
TABLE_ROWS = MOST_UNKNOWNS + 2
POINTS = 200
LAST = 4 + POINTS

COLUMNS = {"times": "time", "readings": "temperature", "ambient": "temperature"}
"""Each has a unit from a drop-down, and with it a `_factor` and an `_offset`."""


def in_si(column: str, cells: str = "") -> str:
    return f"({cells or column}+{column}_offset)*{column}_factor"


def _logged(origin: str) -> str:
    """The rows that have an ambient, as a table of two columns."""
    return f'IF(ambient="","",IF({{1,0}},{in_si("times")}-{origin},{in_si("ambient")}))'


_SINCE = f"{in_si('times')}-origin"
_IS_LEFT_OUT = '(readings="")+(ROW(readings)-4<first_row)+(ROW(readings)-4>last_row)'
_CONVERTED = f'IF({_IS_LEFT_OUT},"",{in_si("readings")})'
IN_SI = {
    "readings_si": f'IF(AND(readings_unit="°C",is_whole),readings,{_CONVERTED})',
    "times_si": f'IF(AND(times_unit="s",origin=0),times,IF(times="","",IF({_SINCE}>0,{_SINCE},0)))',
    "ambient_from_origin": _logged("origin"),
    "ambient_from_start_used": _logged("start_used"),
}
"""These names stand for whole columns, which so need no cells."""
FIT = 'SLABFIT(all_unknowns,readings_si,"{name}",{arguments})'


def modelled(
    call: str, t: str = "times_si", suffix: str = "", origin: str = "origin", **changes: str
) -> str:
    """`call` takes a function's {name} and {arguments}: SLABSIM's if the ambient was logged.

    `t` counts from `origin`, which is a time on the readings' clock.
    """
    given = {field.name: field.name + suffix for field in NUMBERS} | changes | {"t": t}
    order = "{size},{t},{Ti},{Tinf},{h},{k},{rho},{cp},{pos},shape"
    table = f"ambient_from_{origin}"
    logged = call.format(name="SLABSIM", arguments=order.format_map(given | {"Tinf": table}))
    return f"IF(is_logged,{logged},{call.format(name='SLABT', arguments=order.format_map(given))})"


def seconds(typed: object, otherwise: float) -> float:
    """Read a time as --set does. The workbook itself refuses what is none."""
    try:
        return convert(typed, "s")
    except Fault:
        return otherwise


def is_unknown(name: str) -> str:
    return f'ISNUMBER(IFERROR(VLOOKUP("{name}",fitted,2,FALSE),""))'


def points(column: str) -> str:
    return f"{column}5:{column}{LAST}"
