"""What the templates that need no h offer for their surroundings."""

from xlslab.templates.parts.form import Form
from xlslab.templates.parts.page import Field
from xlslab.templates.parts.quantities import CONVECTION
from xlslab.templates.parts.rules import Rule
from xlslab.templates.parts.words import has_word

CAUTION = "A time from words is only a likely one: draughts alone can halve it."
FOR_SAFETY = "For safety, take the slow end and confirm it with a thermometer."
FLUIDS = ("still air", "air 2 m/s", "air 5 m/s", "outdoors", "still water", "water 1 m/s")


def ask_surroundings(
    form: Form, name: str, sample: str | None, choices: tuple[str, ...], label: str = "Surroundings"
) -> Field:
    rule, label = Rule.one_of(choices, or_another=True), f"{label}, in words or as h"
    field = form.input(label, name, sample, rule, CONVECTION)
    form.refuse(lacks_scale(name), f'{name}&" needs its unit, such as °F"')
    return field


def lacks_scale(name: str) -> str:
    """Give a test for words such as "oven at 350" in US units, which would be read as °C."""
    return f'AND(units="US",{has_word(name, " at ")},ISNUMBER(-RIGHT({name})))'


def in_words(name: str) -> str:
    value = f"{name}_value"
    return f'IF(ISNUMBER({value}),"h = "&{CONVECTION.in_words(value)},{name})'
