"""From a thing to the solid that is solved."""

import math
from dataclasses import replace

from xlslab.calling.errors import Cause, Fault
from xlslab.calling.reading import quoted
from xlslab.conduction.layered import phases
from xlslab.conduction.solids.solid import Axis, Ends, Face, Solid, Stage
from xlslab.describing.building import build_layer
from xlslab.describing.curves import Curves
from xlslab.describing.faces import check_fluid
from xlslab.things.contents import as_liquid, with_currents
from xlslab.things.faces import faces_of, main_face, surface_of
from xlslab.things.materials import check_start, layer_of
from xlslab.things.metals import with_austenite
from xlslab.things.stages import StageRow
from xlslab.things.thing import Thing


def solid_of(thing: Thing) -> Solid:
    """Build the solid, and record in the thing's assumptions all that was not typed."""
    row, geometry, faces = thing.row, thing.geometry, faces_of(thing)
    layer = build_layer(row, Curves()) if thing.liquid else layer_of(row, thing.assumptions)
    layer = with_currents(thing, layer)
    stages = [_stage(thing, own, faces, layer.generation.first) for own in thing.stages.rows]
    if not thing.stages.repeats:
        stages[-1] = stages[-1]._replace(duration=math.inf, until=math.nan, direction=0)
    check_start(row, layer, thing.Ti, "Ti")
    solid = Solid(
        *(layer, _axes(thing, faces), tuple(faces), thing.Ti, tuple(stages)),
        repeats=thing.stages.repeats,
        covers=thing.covers,
        main_face=main_face(thing, faces),
    )
    covers = (x._replace(layer=phases.between(x.layer, *solid.bounds)) for x in solid.covers)
    solid = replace(solid, layer=phases.between(layer, *solid.bounds), covers=tuple(covers))
    if thing.may_be_austenite:
        solid = with_austenite(solid, geometry.volume / geometry.exposed_area)
    return as_liquid(thing, solid)


def _axes(thing: Thing, faces: list[Face]) -> tuple[Axis, ...]:
    geometry = thing.geometry
    axes = [Axis(size, geometry.curvature(n)) for n, size in enumerate(geometry.sizes)]
    if geometry.on_board:
        axes[-1] = axes[-1]._replace(ends=Ends.INSULATED_BASE)
    elif any(face.name == "base" for face in faces):
        axes[-1] = axes[-1]._replace(ends=Ends.UNLIKE)
    return (axes[0]._replace(bore=geometry.bore), *axes[1:])


def _stage(thing: Thing, row: StageRow, faces: list[Face], generation: float) -> Stage:
    cells = row.cells
    if row.words:
        check_fluid(row.words, f"Tinf{row.suffix}", cells["Tinf"])
    if (power := cells.get("power", thing.power)) and thing.geometry.is_endless:
        reason = f"power is in W, but {quoted(thing.words.text)} is endless; give all its sizes"
        raise Fault(Cause.UNUSABLE, reason)
    return Stage(
        tuple(surface_of(thing, row, face) for face in faces),
        float(generation + power / thing.geometry.volume),
        *(cells.get("for", math.inf), cells.get("until", math.nan), row.direction),
        has_film=bool(row.words),
    )
