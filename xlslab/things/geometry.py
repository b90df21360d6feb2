"""A thing's shape, its container, and how it stands."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

from xlslab.calling.errors import Cause, Fault
from xlslab.describing.assumptions import Assumption, Assumptions
from xlslab.things.forms import SIZE_COUNTS, Container, with_wall
from xlslab.things.hollows import hollow_sizes
from xlslab.things.sizes import Sizing, volume_of
from xlslab.things.words import Words

_SMALLEST, _LARGEST = 1e-6, 1e3  # m
_MOST_RATIO = 1e6  # between two sizes
_SQUAT = 0.5  # length over diameter, below which a cylinder rests on a flat face


@dataclass(frozen=True)
class Geometry:
    shape: str
    """Its outline: "sphere", "cylinder" or "block"."""
    sizes: tuple[float, ...]
    """In m: a diameter and any length, or a block's sides with the upright one last."""
    container: Container | None = None
    is_open: bool = False
    on_board: bool = False
    is_upright: bool = False
    """Whether a cylinder's axis is upright."""
    bore: float = 0
    """The inside diameter of a hollow cylinder, in m."""

    @property
    def has_top(self) -> bool:
        return self.shape == "block" or self.is_upright

    @property
    def is_endless(self) -> bool:
        return len(self.sizes) < SIZE_COUNTS[self.shape]

    @property
    def volume(self) -> float:
        """In m³, or for each metre or square metre of an endless thing."""
        return volume_of(self.shape, self.sizes) * (1 - (self.bore / self.sizes[0]) ** 2)

    @property
    def exposed_area(self) -> float:
        """That of all its outer faces but a base on a board, in m²."""
        areas = [self.area(axis) for axis in range(len(self.sizes))]
        return sum(areas) - (areas[-1] / 2 if self.on_board else 0)

    @property
    def view_from_bore(self) -> float:
        """The share of what leaves the bore's wall that goes out through its openings.

        It is √(1 + H²) − H, for a bore that is H times as long as it is wide. A board is a mirror.
        """
        if self.is_endless:
            return 0.0
        H = self.sizes[1] / self.bore * (2 if self.on_board else 1)
        return 1 / (math.hypot(1, H) + H)

    def area(self, axis: int) -> float:
        """Give the area in m² of the outer faces across an axis. A flat face is counted twice."""
        curvature = self.curvature(axis)
        volume = volume_of(self.shape, self.sizes) if curvature else self.volume
        return 2 * (curvature + 1) * volume / self.sizes[axis]

    def curvature(self, axis: int) -> int:
        return 0 if axis else {"sphere": 2, "cylinder": 1, "block": 0}[self.shape]

    def grown(self, thickness: float, ends: int) -> "Geometry":
        """Give the shape with a layer on its sides, and on so many ends of its last size."""
        *level, last = self.sizes
        sizes = *(size + 2 * thickness for size in level), last + ends * thickness
        return replace(self, sizes=sizes)


def geometry_of(
    words: Words, density: float, assumptions: Assumptions, *, has_shelves: bool = False
) -> Geometry:
    """Work out the shape. The density in kg/m³ turns a mass into a volume.

    In a place that `has_shelves`, any container may stand on a solid one.
    """
    found = _geometry(words, density, assumptions, has_shelves)
    is_upright_anyway = found.container or (found.shape == "block" and len(found.sizes) == 1)
    if words.stance and not (words.stance == "upright" and is_upright_anyway):
        other = replace(words, stance="lying" if words.stance == "upright" else "upright")
        with suppress(Fault):
            if _geometry(other, density, Assumptions(assumptions.moved), has_shelves) == found:
                remark = f'where "{words.stance}" has no effect; SLABEXPLAIN says how it stands'
                assumptions.doubts.append(words.doubt(remark))
    return found


def _geometry(
    words: Words, density: float, assumptions: Assumptions, has_shelves: bool
) -> Geometry:
    if words.is_hollow:
        sizes, bore = hollow_sizes(words, density, assumptions)
        found = Geometry("cylinder", sizes, bore=bore)
    else:
        sizing = Sizing(words, density, assumptions)
        found = Geometry(sizing.outline, sizing.sizes())
    if words.first_size is not None:
        scale = words.first_size / found.sizes[0]
        sizes = tuple(size * scale for size in found.sizes)
        found = replace(found, sizes=sizes, bore=found.bore * scale)
    _check(found, words)
    if container := words.form.container:
        container = with_wall(container, words.wall) if words.wall else container
        found = replace(found, container=container, is_open=_is_open(words, container, assumptions))
    elif words.top:
        words.refuse(f'"{words.top}" goes with a container', '"open steel pot 200 x 120 mm"')
    return _placed(found, words, assumptions, has_shelves)


def _is_open(words: Words, container: Container, assumptions: Assumptions) -> bool:
    if words.top:
        return words.top == "open"
    usual = "open" if container.top in ("open", "either") else "closed"
    others = ("closed",) if container.top == "either" else ()
    about = f"the {words.noun} is {usual}", words.form.source, '"open" or "with a lid" in thing'
    return assumptions.take(Assumption("top", usual, others, *about)) == "open"


def _placed(found: Geometry, words: Words, assumptions: Assumptions, has_shelves: bool) -> Geometry:
    """Say what it rests on, and which way up a cylinder is."""
    base, is_lying = words.base, words.stance == "lying"
    if not (base or is_lying) and found.container and (found.container.stands or has_shelves):
        usual, other = ("board", "rack") if found.container.stands else ("rack", "board")
        sentence, instead = (
            f"the {words.noun} stands on a {usual}",
            '"on a board" or "on a rack" in thing',
        )
        about = (other,), sentence, words.form.source, instead
        base = assumptions.take(Assumption("base", usual, *about))
    found = replace(found, on_board=base == "board")
    if found.on_board and found.curvature(len(found.sizes) - 1):
        words.refuse("it has no flat base to be on a board; leave that out")
    if found.shape != "cylinder":
        return found
    is_squat = not found.is_endless and found.sizes[1] < _SQUAT * found.sizes[0]
    if is_squat and words.form.habit == "flat" and not found.container:
        # A disc lies on a face and stands on its rim, the other way round from a rod.
        is_lying = words.stance == "upright" and not found.on_board
    if is_lying and (found.on_board or found.is_open):
        words.refuse("only an upright cylinder has a base, or an open top")
    stands = words.stance or words.labels & {"high", "deep"}
    is_upright = bool(found.container or found.on_board or is_squat or stands)
    return replace(found, is_upright=is_upright and not is_lying)


def _check(found: Geometry, words: Words) -> None:
    hollow = (found.bore, (found.sizes[0] - found.bore) / 2) if found.bore else ()
    for size in (sizes := (*found.sizes, *hollow)):
        if not _SMALLEST <= size <= _LARGEST:  # NaN fails too
            problem = f"but each size must be from 1 µm to 1 km; one is {size:.3g} m"
            raise words.fault(problem, Cause.OUT_OF_RANGE)
    if max(sizes) > _MOST_RATIO * min(sizes):
        problem = "but its sizes differ over a millionfold; leave out the longest"
        raise words.fault(problem, Cause.OUT_OF_RANGE)
