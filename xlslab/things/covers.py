"""The regions that lie round a thing: its container's wall, and the layers of its wrap."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import scipy

from xlslab.calling.errors import Cause, Fault, show
from xlslab.calling.prose import celsius, length
from xlslab.conduction.layered.body import Layer
from xlslab.conduction.piecewise import Piecewise
from xlslab.conduction.solids.solid import Cover
from xlslab.describing.assumptions import LENGTH, TEMPERATURE, Assumption, Assumptions, within
from xlslab.describing.building import layer_property, product, with_still_gap
from xlslab.describing.curves import Curves
from xlslab.describing.layers import SPREAD_MASS, LayerRow
from xlslab.properties import names
from xlslab.properties.materials import ROOM
from xlslab.properties.settings import setting_named
from xlslab.things.forms import Wall
from xlslab.things.geometry import Geometry
from xlslab.things.materials import check_start, layer_of
from xlslab.things.words import Words

THICKEST_FILM = 0.001
"""A wrap up to this thickness in m is a film, a foil or a bag, and so covers an open top."""

_WALL_SPREAD = 1.5  # of a container's wall, in thickness, among common products
_JUST_FROZEN = 1.0  # K below its melting point
_THINNEST, _THICKEST = 1e-12, 100  # m
_UNIFORM_K = 1e5  # W/mK, which stands in for "inf" and leaves a mesh's equations well scaled


def wall_of(words: Words, geometry: Geometry, assumptions: Assumptions) -> Wall | None:
    if not geometry.container:
        return None
    wall = geometry.container.wall
    if typed := words.wall_thickness:
        return wall._replace(thickness=typed)
    sentence = f"the {words.noun}'s wall is {length(wall.thickness)} thick, and starts at Ti"
    about = sentence, words.form.source, 'its thickness, such as "3 mm thick"', LENGTH
    usual = Assumption("wall", wall.thickness, within(wall.thickness, _WALL_SPREAD), *about)
    return wall._replace(thickness=assumptions.take(usual))


def wall_cover(wall: Wall, geometry: Geometry, Ti: float) -> Cover:
    """Make a container's wall, which is its lid too, and has a base even on a board."""
    layer = Layer(wall.thickness, wall.material.k, product(wall.material.rho, wall.material.cp))
    return Cover(layer, Ti, has_top=not geometry.is_open)


def wrap_cover(
    row: LayerRow,
    number: int,
    inner: Geometry,
    temperatures: tuple[float, float],
    assumptions: Assumptions,
) -> Cover:
    """Make a layer of the wrap round `inner`. The temperatures are Ti and the first Tinf."""
    layer = with_still_gap(layer_of(row, assumptions, is_wrap=True))
    if layer.is_uniform:
        layer = replace(layer, k=Piecewise.constant(_UNIFORM_K), is_uniform=False)
    Ti = _start(row, layer, number, temperatures, assumptions)
    cover = Cover(layer, Ti, has_base=not inner.on_board)
    check_start(row, layer, cover.Ti, row.where["Ti"])
    if row.material and row.material.kind == "insulation":
        cover = cover._replace(has_top=not inner.is_open)
    thickness = _thickness(row, inner, cover, assumptions)
    if inner.is_open and thickness > THICKEST_FILM:
        cover = cover._replace(has_top=False)
        thickness = _thickness(row, inner, cover, assumptions)
    return cover._replace(layer=replace(layer, thickness=thickness))


def outside_of(geometry: Geometry, covers: Sequence[Cover]) -> Geometry:
    """Give the shape of a thing with these covers on it."""
    for cover in covers:
        geometry = geometry.grown(cover.layer.thickness, cover.has_top + cover.has_base)
    return geometry


def volumes_of(geometry: Geometry, covers: Sequence[Cover]) -> list[float]:
    """Give each cover's volume, in the units of `Geometry.volume`."""
    totals = [outside_of(geometry, covers[:count]).volume for count in range(len(covers) + 1)]
    return [outer - inner for inner, outer in pairwise(totals)]


def is_named_frozen(row: LayerRow) -> bool:
    """Say whether a layer's name, such as "ice" or "frozen gel pack", says how it starts."""
    return not {"ice", "frozen"}.isdisjoint(names.words(row.typed_material))


def _start(
    row: LayerRow,
    layer: Layer,
    number: int,
    temperatures: tuple[float, float],
    assumptions: Assumptions,
) -> float:
    if isinstance(typed := row.cells.get("Ti"), float):
        return typed
    usual = min(temperatures, key=lambda T: abs(T - ROOM))
    source, other = "Ti or Tinf, whichever is nearer to a room's", ROOM
    if (melt := layer.melting_point) is not None and is_named_frozen(row):
        freezer = setting_named("freezer").usual
        assert freezer is not None
        source, other = "It is frozen, and may be fresh from a freezer", freezer
        usual = min(usual, melt - _JUST_FROZEN)
    about = f"the {row.name or 'wrap'} starts at {celsius(usual)}", source, "a Ti for the wrap"
    bounds = min(usual, other), max(usual, other)
    return assumptions.take(Assumption(f"Ti of wrap {number}", usual, bounds, *about, TEMPERATURE))


def _thickness(row: LayerRow, inner: Geometry, cover: Cover, assumptions: Assumptions) -> float:
    """Give a layer's thickness in m, which is that of its mass if that is spread evenly."""
    if isinstance(typed := row.cells.get("thickness"), float):
        if typed > _THICKEST:
            reason = f"{row.where['thickness']} must be at most {_THICKEST} m thick"
            raise Fault(Cause.OUT_OF_RANGE, reason)
        return assumptions.settle(typed)
    mass, where = row.cells[SPREAD_MASS], row.where["mass"]
    assert isinstance(mass, float)
    if inner.is_endless:
        reason = f"{where} cannot be spread over an endless thing; give the wrap a thickness"
        raise Fault(Cause.UNUSABLE, reason)
    volume = mass / float(layer_property(row, "rho", Curves()).after(ROOM))

    def excess(log_thickness: float) -> float:
        outer = inner.grown(math.exp(log_thickness), cover.has_top + cover.has_base)
        return outer.volume - inner.volume - volume

    ends = math.log(_THINNEST), math.log(_THICKEST)
    if excess(ends[0]) > 0 or excess(ends[1]) < 0:
        size = "too thin to count" if excess(ends[0]) > 0 else f"over {_THICKEST} m thick"
        raise Fault(Cause.OUT_OF_RANGE, f"{where} is {show(mass)} kg, which would be {size}")
    return math.exp(scipy.optimize.brentq(excess, *ends))
