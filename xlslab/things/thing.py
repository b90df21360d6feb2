"""What the arguments of HOWLONG describe together, and what was assumed on the way."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from xlslab.calling.reading import quoted
from xlslab.conduction.solids.solid import Cover
from xlslab.describing.assumptions import Assumption, Assumptions
from xlslab.describing.building import layer_property
from xlslab.describing.curves import Curves
from xlslab.describing.faces import Finish, finish_of, usual_finish
from xlslab.describing.layers import LayerRow, LayerRows
from xlslab.properties.fluids import AIR
from xlslab.properties.materials import ROOM, Material, listed
from xlslab.properties.names import rival_of
from xlslab.things.covers import outside_of, wall_cover, wall_of, wrap_cover
from xlslab.things.forms import Wall
from xlslab.things.geometry import Geometry, geometry_of
from xlslab.things.materials import check_named_again
from xlslab.things.metals import STRUCTURAL_STEEL, as_hot_as
from xlslab.things.stages import Stages
from xlslab.things.words import Words


@dataclass(frozen=True)
class Thing:
    """The arguments as they were read, and what follows from them. A NaN stands for a blank."""

    typed: LayerRow
    words: Words
    Ti: float
    typed_stages: Stages
    wrap: LayerRows
    typed_emissivity: float
    power: float
    assumptions: Assumptions = field(default_factory=Assumptions, repr=False)
    """Filled in as the solid is built."""

    def moved(self, values: Mapping[str, Any]) -> "Thing":
        """Give the thing with these values, by name, in place of some assumptions' usual ones."""
        return replace(self, assumptions=Assumptions(values))

    @cached_property
    def stages(self) -> Stages:
        """The stages, with their usual values taken."""
        rows = []
        for row in self.typed_stages.rows:
            cells = row.cells | {"Tinf": self.assumptions.settle(row.cells["Tinf"])}
            around = row.words.settled(self.assumptions) if row.words else row.around
            rows.append(replace(row, cells=cells, around=around))
        return replace(self.typed_stages, rows=tuple(rows))

    @property
    def has_typed_share(self) -> bool:
        """Whether any words scale h, as "oven, h 120%" does."""
        return any(row.words and row.words.share for row in self.typed_stages.rows)

    @property
    def hottest(self) -> float:
        """The greatest of Ti and every Tinf."""
        return max(self.Ti, *(row.cells["Tinf"] for row in self.stages.rows))

    @cached_property
    def coldest(self) -> float:
        """A temperature in °C that no dry face passes below."""
        rows, generation = self.stages.rows, self.typed.cells.get("generation", 0.0)
        assert isinstance(generation, float)
        if min(generation, *(row.cells.get("power", self.power) for row in rows)) < 0:
            return -math.inf
        return min(self.Ti, *(x.Ti for x in self.covers), *(x.cells["Tinf"] for x in rows))

    @cached_property
    def row(self) -> LayerRow:
        """Its material's row. A metal that gets hot has the row that follows that."""
        row, material = self.typed, self.typed.material
        check_named_again(row, self.words, self.assumptions)
        if not material or len(row.cells) > 1:
            return row
        if rival := rival_of(material, row.typed_material, "thing", 0):
            sentence = f"{quoted(row.typed_material)} is {quoted(material.name)}"
            about = (
                (rival.rival,),
                sentence,
                "The name has two meanings",
                "a fuller name for the material",
            )
            material = listed()[
                self.assumptions.take(Assumption("material", material.name, *about))
            ]
        material = as_hot_as(material, self.hottest)
        return row if material is row.material else replace(row, material=material)

    @property
    def may_be_austenite(self) -> bool:
        """Whether it is an iron or a steel whose properties at red heat are ours to choose."""
        typed, material = self.typed.material, self.row.material
        return bool(material and typed and material.name == typed.instead == STRUCTURAL_STEEL)

    @property
    def is_food(self) -> bool:
        return bool(self.row.material and self.row.material.kind == "food")

    @cached_property
    def liquid(self) -> Material | None:
        """The thin liquid that it is, or that it melts to. A typed k holds it still."""
        material = self.row.material
        if not material or "k" in self.row.cells or self.words.stirring == "unstirred":
            return None
        if material.change and material.change == listed()["Ice"].change:
            return listed()["Water"]
        return material if material.is_liquid else None

    @cached_property
    def density(self) -> float:
        return float(layer_property(self.row, "rho", Curves()).after(ROOM))

    @cached_property
    def geometry(self) -> Geometry:
        places, material = [row.words for row in self.typed_stages.rows], self.row.material
        # An oven has racks, and a bath touches the base of what stands in it.
        has_shelves = all(x and x.fluid is AIR and not x.is_heated for x in places)
        found = geometry_of(self.words, self.density, self.assumptions, has_shelves=has_shelves)
        if found.bore and (self.words.stirring == "stirred" or (material and material.is_liquid)):
            problem = "a hollow shape is the material itself, not what fills it"
            self.words.refuse(problem, '"cylinder 20 mm", with the pipe\'s wall as its wrap')
        return found

    @cached_property
    def wall(self) -> Wall | None:
        return wall_of(self.words, self.geometry, self.assumptions)

    @cached_property
    def covers(self) -> tuple[Cover, ...]:
        """Its wall, and then its wrap from the inside out."""
        covers = [wall_cover(self.wall, self.geometry, self.Ti)] if self.wall else []
        temperatures = self.Ti, self.stages.rows[0].cells["Tinf"]
        for number, row in reversed(list(enumerate(self.wrap, 1))):
            inner = outside_of(self.geometry, covers)
            covers.append(wrap_cover(row, number, inner, temperatures, self.assumptions))
        return tuple(covers)

    @property
    def wrapping(self) -> list[tuple[LayerRow, Cover]]:
        """Its wrap's rows and covers, from the outside in."""
        return list(zip(self.wrap, reversed(self.covers), strict=False))

    @cached_property
    def outside(self) -> Geometry:
        """The shape of the outside of its wall and its wrap."""
        return outside_of(self.geometry, self.covers)

    @cached_property
    def is_uncovered(self) -> bool:
        """Whether it is an open container, with no wrap over its top."""
        return self.geometry.is_open and not any(cover.has_top for cover in self.covers)

    @cached_property
    def has_top_above(self) -> bool:
        """Whether it stands in a liquid at some stage, with its top in the air."""
        geometry, words = self.geometry, self.words
        container, rows = geometry.container, self.stages.rows
        if words.depth == "under" and self.is_uncovered:
            words.refuse("an open container cannot be submerged", f'"{words.noun}, with a lid"')
        if not (container and geometry.has_top):
            if words.depth == "above":
                words.refuse("only an upright container can stand partly in a bath")
            return False
        if not any(row.words and row.words.is_liquid for row in rows):
            return False
        if words.depth or geometry.is_open:
            return words.depth != "under"
        usual, other = ("under", "above") if container.top == "sealed" else ("above", "under")
        sentence = f"the {words.noun}'s top is {usual} the surface of the bath"
        about = (
            sentence,
            "Only a sealed container can go under",
            '"submerged" or "partly submerged"',
        )
        return self.assumptions.take(Assumption("depth", usual, (other,), *about)) == "above"

    @cached_property
    def finish(self) -> Finish:
        """The emissivity of its sides in air."""
        said, material = self.words.finish, self.row.material
        if said is not None and not self.wall and material:
            if material.kind != "metal":
                self.words.refuse("only a metal or a container has a finish; give an emissivity")
            if material.emissivity not in (None, said):
                self.words.refuse("its finish contradicts that of its material")
        if not math.isnan(self.typed_emissivity):
            return Finish(self.typed_emissivity, "typed")
        if self.wrap:
            return finish_of(self.wrap[0], Curves(), -math.inf, "its")
        if self.wall and said is None:
            return usual_finish(self.wall.emissivity, "container", "its")
        return self._own_finish("its") if said is None else Finish(said, "finish")

    def finish_on(self, face: str) -> Finish:
        """Give the emissivity in air of a face, which may lack the outermost cover."""
        sides, material = self.finish, self.row.material
        if face == "top" and self.is_uncovered:
            if material and material.emissivity:
                return Finish(material.emissivity, "material")
            return sides if sides.source == "typed" else self._own_finish("its top's")
        if sides.source == "typed" or not self.wrap:
            return sides
        if face == "bore":
            said = self.words.finish
            return self._own_finish("its bore's") if said is None else Finish(said, "finish")
        rows = [row for row, cover in self.wrapping if cover.has_top or face != "top"]
        return (
            sides
            if rows[0] is self.wrap[0]
            else finish_of(rows[0], Curves(), -math.inf, "its top's")
        )

    def _own_finish(self, owner: str) -> Finish:
        return finish_of(self.row, Curves(), self.hottest, owner)
