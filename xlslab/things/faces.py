"""A thing's faces, and what acts on each: its correlation, its radiation and its water."""

import math
import statistics
from dataclasses import replace

import numpy as np

from xlslab.conduction.exchange import Exposure, Moisture, Surface, dew_point
from xlslab.conduction.solids.solid import Face
from xlslab.describing.assumptions import Assumption, Assumptions, Scale
from xlslab.describing.faces import film_of
from xlslab.describing.surroundings import HUMIDITY_BOUNDS, Description, Surroundings
from xlslab.describing.surroundings_words import describe
from xlslab.properties.convection import Flow, Form
from xlslab.properties.fluids import AIR
from xlslab.things.geometry import Geometry
from xlslab.things.stages import StageRow
from xlslab.things.thing import Thing

_COARSENESS = 2  # of a film's table, which then errs by under 1e-4
_OPEN_DRINK = 1.0, (0.55, 1.1), "The rate of open water; seven of eight mugs cooled more slowly"
_BARE_FOOD = 0.1, (0.03, 0.25), "Chosen on measured roasts"
"""Each wetness, as a share of open water's rate, with its bounds and its source."""
_WETNESS = Scale(lambda wetness: f"wetness {wetness:.2g}", (0, _OPEN_DRINK[1][1]))
_RESISTANCE = Scale.of(" m²K/W")
_LID = Assumption(
    "air under the lid", 0.0, (0.0, 0.15), "the lid touches it, with no layer of air between",
    "ISO 6946's resistance of 10 mm of air, from memory", "", _RESISTANCE,
)  # fmt: skip


def faces_of(thing: Thing) -> list[Face]:
    """List a face for each axis, and then any base that is unlike the top, any rim and any bore."""
    geometry, count = thing.geometry, len(thing.geometry.sizes)
    faces = [Face("side" if count > 1 else "surface", axis) for axis in range(count)]
    if geometry.shape == "cylinder" and count == 2 and not geometry.is_upright:
        faces[-1] = Face("end", 1)
    elif count > 1 or geometry.on_board:
        faces[-1] = Face("top", count - 1)
        has_correlation = any(row.words and not row.words.given for row in thing.stages.rows)
        if not geometry.on_board and (has_correlation or geometry.is_open or thing.has_top_above):
            faces.append(Face("base", count - 1))
        if thing.is_uncovered:
            faces.append(Face("rim", count - 1))
    return [*faces, Face("bore", 0)] if geometry.bore else faces


def main_face(thing: Thing, faces: list[Face]) -> int:
    """Give the number of the largest outer face that is always in the surroundings."""
    others = ("rim", "bore", "top") if thing.has_top_above else ("rim", "bore")
    areas = [0 if face.name in others else thing.geometry.area(face.axis) for face in faces]
    return int(np.argmax(areas))


def surface_of(thing: Thing, row: StageRow, face: Face) -> Surface:
    """Give what acts on a face in one stage."""
    Tinf, assumptions = float(row.cells["Tinf"]), thing.assumptions
    finish, is_wall = thing.finish_on(face.name), not _is_bare(thing, face)
    if not isinstance(words := row.around, Description):
        typed = float(np.nan_to_num(thing.typed_emissivity))
        return Surface(Exposure(Tinf, float(words), 0.0, typed, Tinf), is_wall=is_wall)
    if face.name in ("top", "rim") and thing.has_top_above and words.is_liquid:
        words, Tinf = _air_above(thing, row)
    view = thing.geometry.view_from_bore if face.name == "bore" else 1.0
    emissivity = assumptions.settle(finish.emissivity) if words.fluid is AIR and view else 0.0
    around, scale = surroundings_of(face, thing.outside, words, assumptions), words.scale
    if face.name == "bore":
        emissivity = emissivity and 1 / (1 / emissivity - 1 + 1 / view)
        words = replace(words, share=view * scale)
    moisture = _moisture(thing, words, face, Tinf)
    film = film_of(words, around, (Tinf, Tinf), moisture, _COARSENESS)
    exposure = Exposure(Tinf, 0.0, 0.0, float(scale * emissivity), Tinf)
    return Surface(exposure, film, _resistance(thing, words, face), is_wall=is_wall)


def surroundings_of(
    face: Face, outside: Geometry, words: Description, assumptions: Assumptions
) -> Surroundings:
    """Choose the correlation that suits a face. `outside` has the sizes of any wall and wrap."""
    if given := words.given:
        return given
    sizes, fluid, speed = outside.sizes, words.fluid or AIR, words.speed
    level = {"top": Form.FACING_UP, "rim": Form.FACING_UP, "base": Form.FACING_DOWN}.get(face.name)
    if len(sizes) == 1:
        return _of_one_size(outside, words, assumptions)
    if outside.shape == "cylinder":
        diameter, length = sizes
        if face.axis:  # a level face's length is its area over its perimeter
            size = (diameter - outside.bore) / 4 if level else diameter
            return Flow(fluid, level or Form.UPRIGHT, speed, size, diameter)
        if outside.is_upright:
            return Flow(fluid, Form.UPRIGHT_CYLINDER, speed, length, diameter)
        return Flow(fluid, Form.LYING_CYLINDER, speed, diameter, diameter)
    # The flow's direction is not known, so it runs along the middle one of the three sizes.
    run = statistics.median([*sizes, math.inf][:3])
    if not level:
        return Flow(fluid, Form.UPRIGHT, speed, sizes[-1], run)
    return Flow(fluid, level, speed, 1 / sum(2 / size for size in sizes[:-1]), run)


def _of_one_size(outside: Geometry, words: Description, assumptions: Assumptions) -> Surroundings:
    """Give what the wall functions give, but in plain air, and with a size if there is none."""
    plain = replace(words, building="", has_usual_size=True)
    if outside.shape != "block":
        if outside.is_upright and "high" not in words.sizes:
            plain = plain.with_extent("high", assumptions)
        return plain.around(outside.curvature(0), outside.sizes[0], assumptions)
    if outside.on_board and "high" not in words.sizes:
        plain = replace(plain, facing=words.facing or "up")
    elif not outside.on_board and words.facing:
        example = f'{words.text.split(",")[0]}" for a "slab 20 mm, on a board'
        words.refuse("a slab has two faces, unless it is on a board", example)
    return plain.around(0, 0, assumptions)


def _resistance(thing: Thing, words: Description, face: Face) -> float:
    """Give what may lie unsaid on a face, in m²K/W: the air under a lid, or a loose bag."""
    container, total = thing.geometry.container, 0.0
    if face.name == "top" and container and container.top != "sealed" and not thing.is_uncovered:
        total += thing.assumptions.take(_LID)
    if words.setting and (least_h := words.setting.least_h) and not thing.has_typed_share:
        sentence = "its bag clings to it, and the water flows freely round that"
        about = (0.0, 1 / least_h), sentence, words.setting.source, "", _RESISTANCE
        total += thing.assumptions.take(Assumption("bag", 0.0, *about))
    return total


def _is_bare(thing: Thing, face: Face) -> bool:
    """Say whether a face is one that the thing's wall and wrap leave open."""
    return face.name == "bore" or (face.name == "top" and thing.is_uncovered)


def _air_above(thing: Thing, row: StageRow) -> tuple[Description, float]:
    """Give the room that a bath stands in, and its temperature in °C."""
    typed = thing.typed_stages.rows[thing.stages.rows.index(row)].words
    room = replace(describe("room", "the air above"), share=typed.share if typed else None)
    assert room.usual_Tinf is not None
    return room.settled(thing.assumptions), thing.assumptions.settle(room.usual_Tinf)


def _moisture(thing: Thing, words: Description, face: Face, Tinf: float) -> Moisture:
    """Give the water on a face and in the air. A typed wetness holds for dew too."""
    said, is_open = words.numbers.get("wetness"), face.name == "top" and thing.is_uncovered
    # Beside an open top the words are for that, and otherwise for the whole outside.
    if said is not None and (is_open or not thing.is_uncovered):
        return words.moisture(Tinf, float(said), thing.assumptions)
    wetness = _usual_wetness(thing, is_open=is_open) if words.fluid is AIR else 0.0
    dampest = words.moisture(Tinf, 1.0, Assumptions())
    if "humidity" not in words.numbers:
        dampest = dampest._replace(humidity=HUMIDITY_BOUNDS[1])
    has_dew = said != 0 and thing.coldest < dew_point(dampest, np.array(Tinf))
    return words.moisture(Tinf, float(wetness), thing.assumptions, has_dew=bool(has_dew))


def _usual_wetness(thing: Thing, *, is_open: bool) -> float:
    """Give the share of open water's rate at which a face evaporates."""
    if is_open and thing.liquid and thing.liquid.kind == "drink":
        usual, bounds, source = _OPEN_DRINK
    elif thing.is_food and (is_open or not thing.covers):
        usual, bounds, source = _BARE_FOOD
    else:
        return 0.0
    rate = f"at {usual:g} of open water's rate" if usual < 1 else "freely"
    sentence = f"its {'open top' if is_open else 'surface'} evaporates {rate}"
    about = (
        bounds,
        sentence,
        source,
        'a wetness in the surroundings, such as "wetness 0.3"',
        _WETNESS,
    )
    return thing.assumptions.take(Assumption("wetness", usual, *about))
