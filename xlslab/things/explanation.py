"""In sentences, how a thing was understood."""

import math
from collections.abc import Iterator

import numpy as np

from xlslab.calling.prose import amount, celsius, duration, joined, length
from xlslab.calling.reading import quoted
from xlslab.conduction.solids.history import History
from xlslab.conduction.solids.product import Product
from xlslab.conduction.solids.queries import Query
from xlslab.conduction.solids.refinement import Solution
from xlslab.conduction.solids.solid import Place, Solid
from xlslab.describing.building import properties_of
from xlslab.properties.materials import ROOM, listed
from xlslab.things.coefficients import coefficients, outside_at, spans
from xlslab.things.covers import volumes_of
from xlslab.things.likely.account import THE_MATERIAL
from xlslab.things.metals import AUSTENITE, STRUCTURAL_STEEL, austenite_in, hot_share
from xlslab.things.stages import StageRow
from xlslab.things.thing import Thing

_DEW_SAMPLES = 20


def of_thing(thing: Thing, query: Query, solution: Solution) -> Iterator[str]:
    yield from _of_material(thing, query.solid)
    yield from _of_shape(thing)
    yield from _of_covers(thing, solution.solid)
    yield from _of_stages(thing, solution)
    if math.isnan(thing.typed_emissivity) and not all(row.words for row in thing.stages.rows):
        yield "A number for h holds all that passes, with no more radiation or evaporation."
    yield from _of_austenite(query.solid, solution.history)
    yield _of_method(query.solid, solution.history)


def _of_material(thing: Thing, solid: Solid) -> Iterator[str]:
    row = thing.row
    name = quoted(row.material.name) if row.material else "as it was typed"
    yield f"{THE_MATERIAL}is {name}, with {properties_of(row, max(thing.Ti, ROOM))}."
    if (typed := thing.typed.material) and row.material and row.material.name == typed.instead:
        share = hot_share(typed, thing.hottest)
        part = f", by {share:.0%}" if share < 1 else ""
        yield f"That takes the place of {quoted(typed.name)}{part}, as it gets hot."
        if typed.instead == STRUCTURAL_STEEL:
            yield "That row is structural steel's, whatever the alloy."
    if solid.has_latent_heat:
        yield "Any freezing or melting counts, with its latent heat."


def _of_shape(thing: Thing) -> Iterator[str]:
    geometry, sizes = thing.geometry, [length(size) for size in thing.geometry.sizes]
    lies = "an upright" if geometry.is_upright else "a lying"
    shape = {
        ("sphere", 1): "a ball, {} across",
        ("cylinder", 1): f"{lies} endless cylinder, {{}} across",
        ("cylinder", 2): f"{lies} cylinder, {{}} across and {{}} long",
        ("block", 1): "an endless slab, {} thick",
        ("block", 2): "an endless bar, {} wide and {} high",
        ("block", 3): "a block, {} by {} and {} high",
    }[geometry.shape, len(sizes)].format(*sizes)
    if geometry.bore:
        shape = f"{shape.replace('cylinder', 'tube')}, with a bore of {length(geometry.bore)}"
    each = " for each m²" if len(sizes) == 1 and geometry.shape == "block" else " for each metre"
    mass = f"{amount(geometry.volume * thing.density)} kg{each if geometry.is_endless else ''}"
    yield f"It is {shape}, of {mass}, and starts at {celsius(thing.Ti)}."
    if (given := thing.words.amount) and given.unit.symbol.startswith("US"):
        yield f"Its volume is in {given.unit.symbol}."
    if geometry.on_board:
        yield "Its base passes no heat."
    if geometry.bore and any(row.words for row in thing.stages.rows):
        view = geometry.view_from_bore
        share = f"{amount(100 * view, 2)}% as much as an open face would" if view else "no heat"
        yield f"Its bore passes {share}."
    if geometry.bore or geometry.on_board or geometry.is_open or thing.has_top_above:
        yield "Its core is the point that is slowest to follow the surroundings."


def _of_covers(thing: Thing, solved: Solid) -> Iterator[str]:
    geometry, covers = thing.geometry, thing.covers
    if wall := thing.wall:
        held = volumes_of(geometry, covers)[0] * covers[0].layer.usual_capacity
        vessel = f"{'an open' if geometry.is_open else 'a closed'} {thing.words.noun}"
        material = quoted(wall.material.name)
        yield f"It fills {vessel}, whose wall of {material} holds {amount(held)} J/K."
    if thing.wrap:
        layers = (
            f"{length(cover.layer.thickness)} of {row.name or 'wrap'} at {celsius(cover.Ti)}"
            for row, cover in thing.wrapping
        )
        order = ", from the outside in" if len(thing.wrap) > 1 else ""
        yield f"It is wrapped in {joined(layers)}{order}."
        if geometry.is_open:
            yield f"That {'leaves the top open' if thing.is_uncovered else 'covers the top'}."
    if covers and not solved.covers:
        yield "What covers it is so thin that it is taken as a resistance."


def _of_stages(thing: Thing, solution: Solution) -> Iterator[str]:
    rows, history = thing.stages.rows, solution.history
    for number, start, end in spans(solution):
        row = rows[number]
        first, last = (
            coefficients(solution.solid, number, T) for T in outside_at(history, start, end)
        )
        subject = f"Stage {number + 1} is" if len(rows) > 1 else "Its surroundings are"
        text = f"{subject} {_name(row)} at {celsius(row.cells['Tinf'])}, with h "
        text += _change(first.convective, last.convective)
        if first.radiative:
            text += f", and radiation adds {_change(first.radiative, last.radiative)}"
        if row.words and row.words.scale != 1:
            text += f", all at {amount(100 * row.words.scale)}% of the usual"
        yield f"{text}."
        if thing.has_top_above and row.words and row.words.is_liquid:
            yield "Its top is above that, in a room's air."
        if power := row.cells.get("power", thing.power):
            yield f"It makes {amount(power)} W."
        if number + 1 < len(history.passages):
            core = history.at(np.array([Place.CORE]), np.array([end]))[0]
            yield f"That stage ends at {duration(end)}, with the core at {celsius(core)}."
    if thing.stages.repeats:
        yield "The stages then repeat."
    if (lost := history.evaporated(float(solution.times.max())) / thing.density) > 1e-3:
        yield f"About {amount(100 * lost, 2)}% of its mass evaporates, which cools it."
    if any(history.evaporated(t) < 0 for t in np.linspace(0, solution.times.max(), _DEW_SAMPLES)):
        yield "Dew forms on it while it is below the air's dew point, and warms it."


def _of_austenite(solid: Solid, history: History) -> Iterator[str]:
    layer, most = solid.layer, 0.0
    for number, start in history.passages[: 2 * len(solid.stages)]:
        if material := solid.stages[number].material:
            core = history.at(np.array([Place.CORE]), np.array([start]))[0]
            most = max(most, austenite_in(layer := material(layer, float(core))))
    if most:
        own = listed()[AUSTENITE]
        part = f" by {most:.0%}" if most < 1 else ""
        yield (
            f"As it cools from red heat it is austenite{part}, with k {own.k.first:g} W/mK and "
            f"cp {own.cp.first:g} J/kgK. The heat that it gives off as it transforms is left out."
        )


def _name(row: StageRow) -> str:
    if not (words := row.words):
        return "a fluid"
    if not words.fluid:
        return words.setting.name if words.setting else words.text
    fluid = words.fluid.name
    return f"{fluid} moving at {amount(words.speed)} m/s," if words.speed else f"still {fluid}"


def _change(first: float, last: float) -> str:
    if first == math.inf:
        return "infinite"
    if amount(first) == amount(last):
        return f"{amount(first)} W/m²K"
    return f"{amount(first)} W/m²K at the start and {amount(last)} at the end"


def _of_method(solid: Solid, history: History) -> str:
    if isinstance(history, Product) and not solid.covers:
        return "The answer is the exact one for that, from a product of series."
    if solid.stirred_above == math.inf:
        return "It is solved in that shape, to within 1% in time."
    film = ", behind a film inside its walls" if solid.inside.table.size else ""
    ice = ", and conducts where it is frozen" if math.isfinite(solid.stirred_above) else ""
    return f"As a liquid it has one temperature{film}{ice}."
