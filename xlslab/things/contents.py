"""How contents move: not at all, or to one temperature behind a film, as a thin liquid does."""

import math
from dataclasses import replace

import numpy as np

from xlslab.conduction import Array
from xlslab.conduction.exchange import Film
from xlslab.conduction.layered.body import Layer
from xlslab.conduction.solids.solid import Solid
from xlslab.describing.assumptions import SHARE, SPEED, Assumption, Scale, within
from xlslab.properties import liquids
from xlslab.things.materials import with_more_k
from xlslab.things.thing import Thing

_INSIDE_BOUNDS = 0.45, 1.5  # of the inside film's h, whose correlation is for an open plate
_INSIDE_COARSENESS = 6  # of the inside film's table, which then errs by under 1%
_STIRRING = Assumption(
    "stirring", 0.5, within(0.5, 3), "it is stirred all the time, at 0.5 m/s",
    "A spoon or a slow paddle, from memory", "", SPEED,
)  # fmt: skip
_THICK_FOOD = Assumption(
    "viscosity", 2.0, within(2.0, 5), "its viscosity is 2 Pa·s, that of a thick sauce",
    "From memory", "", Scale.of(" Pa·s"),
)  # fmt: skip
_CONDUCTS = Assumption(
    "currents", 1.0, (1.0, 2.0), "it conducts, with no currents inside to add to its k",
    "Chosen on a pot of white sauce that cooled 1.6 times as fast", '"stirred" or "unstirred"',
    SHARE,
)  # fmt: skip
_ONE_TEMPERATURE = Assumption(
    "one temperature", "yes", (), "as a liquid it has one temperature",
    "A number for h leaves no film inside", '"unstirred"',
)  # fmt: skip


def with_currents(thing: Thing, layer: Layer) -> Layer:
    """Allow for the slow currents in a thick food, such as a sauce, that fills a container."""
    material = thing.row.material
    if not (material and thing.is_food and thing.wall) or thing.liquid or thing.words.stirring:
        return layer
    is_frozen = material.freezing and thing.Ti < material.freezing.onset
    if material.comes_in_pieces or is_frozen or "k" in thing.row.cells:
        return layer
    return with_more_k(layer, thing.assumptions.take(_CONDUCTS))


def as_liquid(thing: Thing, solid: Solid) -> Solid:
    """Give a liquid its one temperature, and the film inside its walls. Any other solid stays."""
    layer, material = solid.layer, thing.row.material
    if layer.is_uniform:
        return replace(solid, stirred_above=-math.inf)
    if not (thing.liquid or thing.words.stirring == "stirred"):
        return solid
    point = material.freezes_below if material else None
    if point is None and material:
        point = material.melts_above
    point = layer.melting.end if layer.melting else point
    # It is frozen for some of the time, or for all of it.
    freezes = point is not None and (layer.has_fronts or thing.Ti < point)
    solid = replace(solid, stirred_above=point if point is not None and freezes else -math.inf)
    can_flow = thing.liquid or (
        thing.wall and (thing.is_food or not material or material.is_liquid)
    )
    if not (can_flow and any(stage.has_film for stage in solid.stages)):
        if not thing.words.stirring:
            thing.assumptions.take(_ONE_TEMPERATURE)
        return solid
    return replace(solid, inside=_inside_film(thing, solid))


def _inside_film(thing: Thing, solid: Solid) -> Film:
    """Tabulate the greatest h of free convection, of any stirring, and of conduction alone."""
    geometry, liquid, take = thing.geometry, thing.liquid, thing.assumptions.take
    sizes, is_stirred = geometry.sizes, thing.words.stirring == "stirred"
    depth = sizes[0] if geometry.shape == "cylinder" and not geometry.is_upright else sizes[-1]
    low, high = np.clip(solid.bounds, *liquids.liquid_range(liquid)).tolist()
    if is_stirred:
        kind, source = "a stirred vessel", "Chilton, Drew and Jebens"
    else:
        kind, source = "an upright plate", "Churchill and Chu"
    sentence = f"it has one temperature, behind a film inside its walls like that of {kind}"
    about = sentence, source, "", SHARE
    share = take(Assumption("inside film", 1.0, _INSIDE_BOUNDS, *about))
    speed = take(_STIRRING) if is_stirred else 0.0
    thick = take(_THICK_FOOD) if thing.is_food and not liquid else None
    # By conduction alone, the mean of a body that warms steadily is as if this far from its faces.
    steepness = sum((x.curvature + 1) * (x.curvature + 3) / x.reach**2 for x in solid.axes)
    depth_of_mean = geometry.exposed_area / geometry.volume / steepness

    def h(wall: Array, bulk: Array) -> Array:
        molten = np.maximum(bulk, solid.stirred_above)
        k, capacity = solid.layer.k.after(molten), solid.layer.capacity.last
        found = liquids.inside_h(liquid, depth, wall, bulk) if liquid else 0 * wall
        if is_stirred:
            viscosity = thick or liquids.viscosity(liquid, (wall + bulk) / 2)
            stirred = liquids.stirred_h(k, thing.density, capacity, viscosity, sizes[0], speed)
            found = np.maximum(found, stirred)
        return np.maximum(share * found, k / depth_of_mean)

    return Film.of(h, low, high, coarseness=_INSIDE_COARSENESS)
