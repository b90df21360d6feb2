"""Real things

A can, a joint, a billet or a pot, in its real shape, in SI with °C. See the guide, things.md.
"""

from typing import Annotated, Any

import numpy as np

from xlslab.calling import kinds
from xlslab.calling.declaration import formula
from xlslab.calling.errors import Answer, Cause, refuse
from xlslab.calling.reading import Kind
from xlslab.describing.targets import DirectedTarget
from xlslab.functions.situations import DoseRule
from xlslab.functions.walls import ONE_SOLVE
from xlslab.things import questions
from xlslab.things.arguments import (
    Around,
    Emissivity,
    MaterialName,
    Measured,
    Outside,
    PlaceName,
    Power,
    Start,
    ThingWords,
    When,
    Wrap,
)

_Time = Annotated[Any, Kind("Time since the start, in s.", kinds.UP_TO_INFINITY, dimension="time")]
_FOOD = (0.45, 1050, 3500)
_RETORTED = (_FOOD, "cylinder 73 x 110 mm", 60, 121, 3000)
_TRAY = (_FOOD, "block 100 x 100 x 200 mm", 57, 3, 20)


@formula("HOWLONG", (5, *_TRAY), gives=27356.7534907, dimension="time", **ONE_SOLVE)
def how_long(
    target: DirectedTarget,
    material: MaterialName,
    thing: ThingWords,
    Ti: Start,
    Tinf: Outside,
    surroundings: Around,
    place: PlaceName = "core",
    wrap: Wrap = None,
    emissivity: Emissivity = None,
    power: Power = 0,
    readings: Measured = None,
) -> Answer:
    """Seconds until a real thing, such as a can or a joint, first reaches the target."""
    described = material, thing, Ti, Tinf, surroundings, wrap, emissivity, power
    return questions.first_time(target, place, described, readings)


@formula("HOWHOT", (7200, *_TRAY), gives=34.40521815262, dimension="temperature", **ONE_SOLVE)
def how_hot(
    t: When,
    material: MaterialName,
    thing: ThingWords,
    Ti: Start,
    Tinf: Outside,
    surroundings: Around,
    place: PlaceName = "core",
    wrap: Wrap = None,
    emissivity: Emissivity = None,
    power: Power = 0,
    readings: Measured = None,
) -> Answer:
    """Temperature of a real thing after time t, or its peak, in °C."""
    described = material, thing, Ti, Tinf, surroundings, wrap, emissivity, power
    return questions.temperature(t, place, described, readings)


@formula("COREDOSE", ("F0", 5400, *_RETORTED), gives=6.095663807096, **ONE_SOLVE)
def core_dose(
    rule: DoseRule,
    t: _Time,
    material: MaterialName,
    thing: ThingWords,
    Ti: Start,
    Tinf: Outside,
    surroundings: Around,
    wrap: Wrap = None,
    emissivity: Emissivity = None,
    power: Power = 0,
    readings: Measured = None,
) -> Answer:
    """The dose that a real thing's core has had by time t: log reductions, or F0 in minutes.

    This is a calculation, not a safety approval.
    """
    refuse(np.isinf(t), 'a dose needs a time, not "inf"', Cause.OUT_OF_RANGE)
    described = material, thing, Ti, Tinf, surroundings, wrap, emissivity, power
    return questions.dose_by(rule, t, described, readings)


@formula("THINGH", (0, *_TRAY, "", 0.9), gives=25.73216155639, may_be_infinite=True, **ONE_SOLVE)
def thing_coefficient(
    t: _Time,
    material: MaterialName,
    thing: ThingWords,
    Ti: Start,
    Tinf: Outside,
    surroundings: Around,
    wrap: Wrap = None,
    emissivity: Emissivity = None,
    power: Power = 0,
) -> Answer:
    """h on a real thing's largest face at time t, with radiation but not evaporation, in W/m²K."""
    described = material, thing, Ti, Tinf, surroundings, wrap, emissivity, power
    return questions.coefficient(t, described)
