"""A face of a wall or of a thing: its finish, its film, and what its fluid allows."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from xlslab.calling.errors import Cause, Fault, show
from xlslab.conduction.exchange import Film, Moisture
from xlslab.describing.assumptions import NUMBER, Assumed, Assumption
from xlslab.describing.building import layer_property
from xlslab.describing.curves import Curves
from xlslab.describing.layers import LayerRow
from xlslab.describing.surroundings import Description, Surroundings
from xlslab.properties.convection import Flow, Tabulated
from xlslab.properties.fluids import WATER
from xlslab.properties.names import FINISHES

_SLIGHTLY_HOTTER = 2  # K, by which a surface may pass boiling water or steam
_LEAST_METAL_K = 10  # W/mK, above which a material that is given by numbers counts as a metal
_USUAL_EMISSIVITY = 0.9  # of anything else
_FINISH_SPREAD = 0.1  # by which the tables' emissivities for one surface differ
_SCALING = 450, 650  # °C, from a tint on iron and steel to a dark scale that grows within minutes
_REASONS = {
    "container": "as is usual for such a container",
    "material": "that of its material",
    "non-metal": "as for most things but metals",
    "dull": "that of a dull metal",
    "partly oxidised": "that of steel that is beginning to scale",
    "oxidised": "that of oxidised steel",
}
_METAL_BOUNDS = 0.1, 0.8  # the emissivities of a bare metal, from bright to oxidised
_EMISSIVITY = NUMBER._replace(limits=(0.01, 1))


class Finish(NamedTuple):
    emissivity: float
    source: str
    """Where it comes from: "typed", "finish" for a word such as "bright", or a usual one's kind."""

    @property
    def is_a_guess(self) -> bool:
        """Whether it is that of a metal whose finish was not named."""
        return self.source in ("dull", "partly oxidised", "oxidised")


def check_fluid(words: Description, where: str, Tinf: float) -> None:
    """Refuse a temperature in °C that the fluid cannot have."""
    if words.fluid is WATER and not WATER.lowest - 1e-9 <= Tinf <= WATER.highest + 1e-9:
        raise Fault(Cause.OUT_OF_RANGE, not_liquid(where, Tinf))


def hottest_allowed(surroundings: Surroundings, Tinf: Any) -> Any:
    """Give the temperature in °C above which a surface would boil its surroundings."""
    if isinstance(surroundings, Tabulated) and surroundings.is_for_colder:
        return Tinf + _SLIGHTLY_HOTTER
    return (WATER.highest if surroundings.fluid is WATER else math.inf) + 0 * Tinf


def not_liquid(where: str, T: float) -> str:
    return f"{where} must be from 0 to 100 °C for liquid water, got {show(T)}"


def boiling(what: str, T: float) -> str:
    return (
        f"{what} is at {T:.4g} °C, where water boils, and boiling is not modelled; "
        "give h as a number, or as a wall's curve of temperature"
    )


def finish_of(row: LayerRow, curves: Curves, hottest: float, owner: str) -> Finish:
    """Find a layer's emissivity in air, if it meets `hottest` in °C. `owner` is such as "its"."""
    material = row.material
    if material and material.emissivity is not None:
        if material.kind == "metal":
            return Finish(material.emissivity, "finish")
        return usual_finish(material.emissivity, "material", owner)
    if not material and layer_property(row, "k", curves).first < _LEAST_METAL_K:
        return usual_finish(_USUAL_EMISSIVITY, "non-metal", owner)
    is_iron = material and "EN 1993" in material.name + material.instead
    dull, oxidised = FINISHES["dull"], FINISHES["oxidised"]
    emissivity = float(np.interp(hottest, _SCALING, (dull, oxidised))) if is_iron else dull
    word = {dull: "dull", oxidised: "oxidised"}.get(emissivity, "partly oxidised")
    return usual_finish(emissivity, word, owner)


def usual_finish(emissivity: float, source: str, owner: str) -> Finish:
    """Give an emissivity that was not typed, as an assumption."""
    reason = _REASONS[source]
    bounds = max(emissivity - _FINISH_SPREAD, 0), min(emissivity + _FINISH_SPREAD, 1)
    is_bare = source in ("dull", "partly oxidised") or emissivity < _METAL_BOUNDS[1] / 2
    bounds = (min(_METAL_BOUNDS[0], emissivity), _METAL_BOUNDS[1]) if is_bare else bounds
    about = f"{owner} emissivity is {emissivity:.2g}, {reason}", reason, "an emissivity or a finish"
    usual = Assumption(f"{owner} emissivity", emissivity, bounds, *about, _EMISSIVITY)
    return Finish(Assumed.of(usual), source)


def film_of(
    words: Description,
    around: Surroundings,
    fluid_range: tuple[float, float],
    moisture: Moisture,
    coarseness: int = 1,
) -> Film:
    """Tabulate h, times any share in the words, for a fluid between two temperatures in °C."""
    h = (replace(around, moisture=moisture) if isinstance(around, Flow) else around).h
    return Film.of(lambda Ts, Tinf: words.scale * h(Ts, Tinf), *fluid_range, moisture, coarseness)
