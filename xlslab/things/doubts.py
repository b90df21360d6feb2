"""Things that give a plausible number, but one that rests on a likely slip."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from xlslab.calling.errors import show
from xlslab.calling.prose import amount, duration, length
from xlslab.calling.reading import quoted
from xlslab.conduction import Array
from xlslab.conduction.solids.queries import Crossings, Doses, Query
from xlslab.conduction.solids.refinement import Solution
from xlslab.conduction.solids.solid import Place, Solid
from xlslab.describing.assumptions import Assumptions
from xlslab.describing.curves import Curves
from xlslab.describing.doubts import cells, materials, surroundings
from xlslab.describing.doubts.doses import of_dose
from xlslab.describing.surroundings import Description, Surroundings
from xlslab.properties.convection import Flow, Tabulated
from xlslab.properties.fluids import AIR, WATER
from xlslab.properties.names import flat_cut_in
from xlslab.things.coefficients import coefficients, outside_at, spans
from xlslab.things.covers import is_named_frozen
from xlslab.things.faces import surroundings_of
from xlslab.things.forms import lump
from xlslab.things.metals import AUSTENITIC, STRUCTURAL_STEEL
from xlslab.things.thing import Thing

_NOTABLE = 4 / 3  # the factor on the answer from which radiation that is left out is doubted
_EARLY = 0.1  # of a stage, when its faces pass the most heat
_MOST_LOST = 0.2  # of its mass, to evaporation
_ROUGH = 2  # times the promised error, from which an unfinished refinement is worth saying
_HOTTEST_OVEN = 290  # °C, above which the figure for a food is more likely in °F
_HOTTEST_CORE = 102  # °C, which the core of a moist food cannot pass in air
_LARGEST_USUAL = 3  # m, for the least size of a thing that is not in a tank


def of_thing(thing: Thing, query: Query, solution: Solution) -> Iterator[str]:
    end = float(solution.times.max())
    history = solution.history
    now = history.at(np.arange(len(Place)), np.full(len(Place), end))
    # A march can end a rounding error past its bounds, and so below 0 °C in an ice bath.
    seen = np.vstack([history.T[history.times <= end], now]).clip(*query.solid.bounds)
    yield from _of_material(thing, query.solid, seen[:, : Place.OUTSIDE])
    yield from _of_shape(thing)
    yield from _of_wrap(thing, seen)
    yield from _of_surroundings(thing, solution)
    yield from _of_finish(thing, solution)
    yield from _of_stages(thing, solution)
    if (lost := history.evaporated(end) / thing.density) > _MOST_LOST:
        share = f"about {100 * lost:.0f}%" if lost < 1 else "all"
        yield f"{share} of its mass would evaporate by then, but that loss of mass is not modelled"
    if isinstance(query, Crossings):
        yield from _of_targets(thing, query)
    if isinstance(query, Doses):
        yield from of_dose(query.rule, seen[:, Place.CORE].max(), solution.values.max())
    if solution.excess > _ROUGH:
        yield (
            "the solver could not confirm its accuracy here, most often because the temperature "
            "hardly changes near the target; take the result as rough"
        )


def _of_material(thing: Thing, solid: Solid, seen: Array) -> Iterator[str]:
    row = thing.row
    yield from cells.row_doubts(row, Curves())
    if not row.material:
        return
    # A food's crust gets far hotter than its table, but the heat goes into what lies within.
    within = seen[:, [Place.CORE]] if thing.is_food else seen
    yield from materials.row_doubts(row, seen.min(), within.max(), loses_water=False)
    yield from materials.of_name(row, "thing", min(thing.geometry.sizes))
    typed = f"{row.typed_material} {thing.words.material}"
    yield from materials.of_state(row, typed, thing.Ti, thing.Ti)
    is_bare = not (thing.geometry.container or thing.wrap)
    is_in_air = any(stage.words and stage.words.fluid is AIR for stage in thing.stages.rows)
    if thing.is_food and is_bare and is_in_air and within.max() > _HOTTEST_CORE:
        yield (
            f"the core gets to {within.max():.0f} °C, but that of a moist food stays near 100 °C "
            'until it has dried; if a temperature is in °F, write it like "145 °F"'
        )
    if thing.liquid and is_bare and solid.layer.melting and seen.max() > 0 >= thing.Ti:
        yield "the meltwater is taken to stay, but bare ice shrinks, and so melts more slowly"
    is_named = row.material.name == STRUCTURAL_STEEL and not thing.may_be_austenite
    core = seen[:, Place.CORE]
    if is_named and (np.maximum.accumulate(core) > AUSTENITIC[1])[core < AUSTENITIC[1]].any():
        yield (
            f'material is "{STRUCTURAL_STEEL}", whose peak in cp at 735 °C is for heating; '
            'for steel that cools quickly, write "steel"'
        )


def _of_shape(thing: Thing) -> Iterator[str]:
    geometry, words, material = thing.geometry, thing.words, thing.row.material
    yield from words.doubts
    yield from thing.assumptions.doubts
    *level, height = geometry.sizes
    if words.depth and not any(x.words and x.words.is_liquid for x in thing.stages.rows):
        yield words.doubt("whose depth has no effect, as no words name a bath")
    if geometry.bore and thing.wrap and not all(row.words for row in thing.stages.rows):
        yield words.doubt(
            "whose bore has no wrap, and has the number for h too; use words for less"
        )
    if geometry.container:
        if material and material.comes_in_pieces and words.amount and words.amount.is_mass:
            yield words.doubt(
                f"which is taken to fill the {words.noun}, {length(height)} deep; for one piece "
                f"that lies in it, leave the {words.noun} out"
            )
    elif min(geometry.sizes) > _LARGEST_USUAL and thing.is_food:
        yield words.doubt(f"which is over {length(min(geometry.sizes))} through; check its unit")
    elif cut := _flat_cut(thing):
        yield words.doubt(
            f'which is taken as a cylinder, {length(geometry.sizes[0])} across, but "{cut}" is '
            f'usually flat; add its thickness, as in "{words.text}, 50 mm thick"'
        )
    elif words.form.habit == "thin" and geometry.shape == "block" and len(level) == 2:
        is_said = words.stance or words.labels & {"high", "deep", "thick"}
        if height > min(level) and not is_said and any(row.words for row in thing.stages.rows):
            yield words.doubt('which stands on its edge; write "lying" or "upright"')


def _flat_cut(thing: Thing) -> str:
    """Give any word such as "brisket", if the thing is a food that has only a mass or a volume."""
    if not thing.is_food or thing.words.sizes or thing.words.form is not lump():
        return ""
    return flat_cut_in(f"{thing.row.typed_material} {thing.words.material}")


def _of_wrap(thing: Thing, seen: Array) -> Iterator[str]:
    # Only a wrap's two sides are followed, so it is judged by the mean of those.
    within = seen[:, [Place.SURFACE, Place.OUTSIDE]].mean(axis=1)
    mean = float(within.max() + within.min()) / 2
    insulation = ""
    for row, (layer, Ti, *_) in reversed(thing.wrapping):
        yield from cells.row_doubts(row, Curves())
        if row.material and not row.is_gap:
            yield from materials.row_doubts(row, min(mean, Ti), max(mean, Ti), loses_water=False)
            yield from materials.of_name(row, "wrap", layer.thickness)
            if "k" not in row.cells:
                yield from materials.of_mean(row.where["material"], row.material, mean)
        is_a_pack = layer.has_latent_heat and (not row.material or row.material.kind != "food")
        if is_a_pack and "Ti" not in row.cells and not is_named_frozen(row):
            yield (
                f"the wrap's {row.name or 'layer'} can melt, but has no Ti, so it starts at "
                f'{show(Ti)} °C; give it one, as in "2 kg gel pack at -18 °C"'
            )
        if is_a_pack and insulation and row is thing.wrap[0]:
            yield (
                f"the wrap's {row.name or 'outer layer'} lies outside its {insulation}; words name "
                "the layers from the inside out, and a table from the outside in"
            )
        if row.material and row.material.kind == "insulation":
            insulation = row.name or row.typed_material
        if layer.thickness >= 1 and "thickness" in row.cells and not row.names_unit("thickness"):
            typed = show(layer.thickness)
            yield f'{row.where["thickness"]} is {typed} m; if you meant "{typed} mm", write that'


def _of_surroundings(thing: Thing, solution: Solution) -> Iterator[str]:
    for number, start, end in spans(solution):
        row, where = thing.stages.rows[number], f"Tinf{thing.stages.rows[number].suffix}"
        if not (words := row.words):
            continue
        Tinf = row.cells["Tinf"]
        solid, films = solution.solid, [x.film for x in solution.solid.stages[number].surfaces]
        is_wet, has_dew = any(x.is_wet for x in films), any(x.moisture.dew for x in films)
        model = partial(_all_surroundings, thing, solid)
        yield from surroundings.of_words(words, model, is_wet=is_wet or has_dew, cure="")
        yield from surroundings.of_temperature(where, words, Tinf, thing.assumptions)
        if thing.is_food and words.fluid is AIR and Tinf > _HOTTEST_OVEN:
            yield f'{where} is {show(Tinf)} °C; if you meant "{show(Tinf)} °F", write that'
        around = model(words)[0]
        Ts = np.clip(outside_at(solution.history, *np.linspace(start, end, 6)), *solid.bounds)
        if isinstance(around, Tabulated) and Ts[0] < around.least_start and not thing.covers:
            yield (
                f"{words.where} is {quoted(words.text)}, whose h is for red-hot metal, but it goes "
                f'in at {Ts[0]:.0f} °C; write "stirred water", or give h as a number'
            )
        if isinstance(around, Flow) and not thing.wrap and end > start:
            if around.fluid is WATER and thing.liquid and not solid.covers:
                Ts = (Ts + Tinf) / 2  # the wall lies between two films
            found = surroundings.of_surroundings(
                words,
                around,
                Ts,
                np.full_like(Ts, Tinf),
                Ts[1:].min(),
                has_edges=len(solid.axes) > 1,
            )
            yield from found


def _all_surroundings(thing: Thing, solid: Solid, words: Description) -> list[Surroundings]:
    return [surroundings_of(face, thing.outside, words, Assumptions()) for face in solid.faces]


def _of_finish(thing: Thing, solution: Solution) -> Iterator[str]:
    """Doubt a finish that is named but not used."""
    emissivity, source = thing.finish
    if thing.words.finish is not None and (cause := _why_no_finish(thing)):
        yield thing.words.doubt(f"whose finish has no effect, as {cause}")
    solid = solution.solid
    inner = 0 if thing.liquid else solid.least_reach / 3 / float(solid.layer.k.after(thing.Ti))
    inner += solid.resistance
    for number, start, end in spans(solution):
        row, surface = thing.stages.rows[number], solid.stages[number].surfaces[0]
        h, _, black = coefficients(
            solid, number, *outside_at(solution.history, start + _EARLY * (end - start))
        )
        if not 0 < h < math.inf:
            continue
        assumed, without = (
            inner + surface.resistance + 1 / (surface.area_ratio * (h + share * black))
            for share in (emissivity, 0)
        )
        if not row.words and source == "finish" and without > _NOTABLE * assumed:
            yield (
                f"surroundings{row.suffix} is a number, so the finish adds no radiation; "
                f"give an emissivity of {emissivity:g} to add it"
            )


def _why_no_finish(thing: Thing) -> str:
    if thing.wrap and not thing.geometry.bore:
        return "its wrap covers that"
    if thing.finish_on("bore").emissivity != thing.words.finish:
        return "another emissivity is given"
    is_in_liquid = all(row.words and row.words.fluid is not AIR for row in thing.stages.rows)
    return "nothing radiates but in air" if is_in_liquid else ""


def _of_stages(thing: Thing, solution: Solution) -> Iterator[str]:
    rows, history, end = thing.stages.rows, solution.history, solution.times.max()
    number, start = history.passages[-1]
    row, is_last = rows[number], number == len(rows) - 1 and not thing.stages.repeats
    if history.is_settled and not is_last:
        yield (
            f"stage {number + 1} never ends, as the core does not reach its until of "
            f"{amount(row.cells['until'], 6)} °C"
        )
    if is_last and end - start > row.cells.get("for", math.inf) * (1 + 1e-3):
        yield (
            f"the last stage goes on for ever, past its for of {duration(row.cells['for'])}; "
            'add a stage after it, or a row "repeat"'
        )
    for passage, following in zip(
        history.passages[: len(rows)], history.passages[1:], strict=False
    ):
        if following.start == passage.start and rows[passage.stage].cells.get("for", 1):
            yield f"stage {passage.stage + 1} ends at once, as the core is already past its until"


def _of_targets(thing: Thing, query: Crossings) -> Iterator[str]:
    point = query.solid.layer.melting_point
    if point is not None and not thing.liquid and (query.target == point).any():
        yield (
            f"the target is its melting point, {point:g} °C, where it lingers; ask for a little "
            "above or below that, to say whether the change is to begin or to be complete"
        )
