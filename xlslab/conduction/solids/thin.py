"""Covers so thin that they need no cells: their resistance and their heat are enough.

Such covers are under 1% of the body's half-thickness, and hold and carry next to no heat.
"""

import math
from dataclasses import replace

from xlslab.conduction.exchange import Surface
from xlslab.conduction.piecewise import Piecewise
from xlslab.conduction.solids.solid import Axis, Ends, Face, Solid

# Within these limits a time changes by under half of the 1% that is promised.
_THICKEST = 0.01  # of the body's least reach
_MOST_HEAT = 0.003  # of the body's, which is then added to the body's own
_MOST_HEAT_BY_LIQUID = 0.01  # a wall keeps far closer to a liquid than to a solid's core
_MOST_ALONG = 0.02  # what the covers conduct along a face, over what the body does


def without_thin_covers(solid: Solid, *, is_stirred: bool) -> Solid:
    """Give the solid with no covers if they are all thin, and otherwise as it is."""
    if not solid.covers or any(cover.layer.has_fronts for cover in solid.covers):
        return solid
    if sum(cover.layer.thickness for cover in solid.covers) > _THICKEST * solid.least_reach:
        return solid
    layer, heat = solid.layer, _heat(solid)
    if heat > (_MOST_HEAT_BY_LIQUID if is_stirred else _MOST_HEAT) * layer.usual_capacity:
        return solid
    along = sum(cover.layer.thickness * cover.layer.k.y.max() for cover in solid.covers)
    is_even = is_stirred or len(solid.axes) == 1
    if not is_even and along > _MOST_ALONG * layer.k.y.min() * solid.least_reach:
        return solid
    capacity = Piecewise.mixture([layer.capacity, Piecewise.constant(heat)], [1, 1])
    faces = tuple(face for face in solid.faces if face.name != "rim")
    stages = []
    for stage in solid.stages:
        surfaces = dict(zip(solid.faces, stage.surfaces, strict=True))
        stages.append(stage._replace(surfaces=tuple(_behind(solid, x, surfaces[x]) for x in faces)))
    layer = replace(layer, capacity=capacity)
    return replace(solid, layer=layer, faces=faces, stages=tuple(stages), covers=())


def lag_of_covers(solid: Solid) -> float:
    """Give about the time in s that the surroundings take to warm the covers alone."""
    heat = sum(cover.layer.thickness * cover.layer.usual_capacity for cover in solid.covers)
    return heat / max(min(solid.conductances), 1e-30)


def _heat(solid: Solid) -> float:
    """Give the covers' heat capacity in J/K, for each m³ of the body."""
    heat, before = 0.0, 1.0
    for count, cover in enumerate(solid.covers, 1):
        volume = math.prod(_growth(solid, axis, count) for axis in solid.axes)
        heat, before = heat + (volume - before) * cover.layer.usual_capacity, volume
    return heat


def _growth(solid: Solid, axis: Axis, count: int) -> float:
    """Give the factor by which the first so many covers enlarge the volume along an axis."""
    size, power = axis.size, axis.curvature + 1
    for cover in solid.covers[:count]:
        ends = 2 if axis.ends is Ends.ALIKE else cover.has_top + cover.has_base
        size += ends * cover.layer.thickness
    return (size**power - axis.bore**power) / (axis.size**power - axis.bore**power)


def _behind(solid: Solid, face: Face, surface: Surface) -> Surface:
    """Put a face's covers behind its surface."""
    axis = solid.axes[face.axis]
    layers = [
        cover.layer
        for cover in solid.covers
        if face.name != "bore" and (cover.has_top or face.name != "top")
    ]
    if not layers:
        return surface
    resistance = sum(layer.thickness / layer.k.y.mean() + layer.contact for layer in layers)
    others = (x for number, x in enumerate(solid.axes) if number != face.axis)
    ratio = math.prod(_growth(solid, other, len(solid.covers)) for other in others)
    ratio *= (1 + 2 * sum(layer.thickness for layer in layers) / axis.size) ** axis.curvature
    resistance = surface.resistance + float(resistance / math.sqrt(ratio))
    return surface._replace(resistance=resistance, area_ratio=ratio)
