"""The inputs, and the calls that use them. `x_used` is the fitted `x`, or else the typed one."""

from xlslab.templates.parts.common import properties
from xlslab.templates.parts.page import NUMBER, POSITIVE, UNIT_INTERVAL, Field, Rule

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

FIT = 'SLABFIT(unknowns,readings,"{name}",{arguments})'


def modelled(call: str, t: str = "times", suffix: str = "", shift: str = "", **changes: str) -> str:
    """`call` takes a function's {name} and {arguments}: SLABSIM's if the ambient was logged."""
    given = {field.name: field.name + suffix for field in NUMBERS} | changes | {"t": t}
    order = "{size},{t},{Ti},{Tinf},{h},{k},{rho},{cp},{pos},shape"
    # The rows that have an ambient, as a table of two columns.
    table = f'IF({{1,0}},IF(ambient="","",times{shift}),IF(ambient="","",ambient))'
    logged = call.format(name="SLABSIM", arguments=order.format_map(given | {"Tinf": table}))
    return f"IF(is_logged,{logged},{call.format(name='SLABT', arguments=order.format_map(given))})"


def points(column: str) -> str:
    return f"{column}5:{column}{LAST}"
