"""A thing's sizes, from its words: which is which, and what stands in for those not given."""

import math
from collections.abc import Sequence
from itertools import permutations
from typing import NoReturn

from xlslab.calling.prose import amount, joined, length
from xlslab.describing.assumptions import SHARE, Assumption, Assumptions, Scale, within
from xlslab.things.forms import SIZE_COUNTS
from xlslab.things.words import Size, Words

_ROUND = {"diameter", "radius"}
_UPWARDS = {"long": -2, "wide": -1, "across": -1, "": 0, "thick": 1, "deep": 2, "high": 3}
"""How surely each label makes a block's side the upright one."""
_HEXAGON = math.sqrt(2 * math.sqrt(3) / math.pi)  # diameter of the same area, over the flats

# A rod that is this many times as wide as long has its sizes in the other order, as has a disc
# that is so long. A slug can be squatter than a rod's name suggests, but not by more.
_SWAPPED, _SURELY_SWAPPED = 2, 5
# Two sizes of a tray, the less over the greater, from which they may be, or are, its sides.
_MAYBE_OBLONG, _OBLONG = 0.25, 0.5
_WIDEST_ROD = 0.5  # m, beyond which the one size of a rod is more likely its length
_LUMP_BOUNDS = 1.0, 5.0  # length over diameter, from a boned shoulder to a loin
_CONTAINER_SPREAD = 1.4  # of depth over diameter, among common products
_RATIO = Scale(lambda ratio: f"a ratio of {amount(ratio, 2)}")
_SQUARE = Assumption(
    "proportions", 1.0, (1.0, 2.0), "it is as long as it is wide", "The least that can be said",
    "all three sides", _RATIO,
)  # fmt: skip
_SCALES = {"mass": Scale.of(" g", 1e3), "volume": Scale.of(" mL", 1e6), "sizes": SHARE}
_SAME_OUNCE = 1.15  # an ounce's volume over a fluid ounce, within which either will do
_FLUID_OUNCE = 29.5735e-6 / 0.0283495  # m³ for each kg, if ounces are read as fluid ones


def volume_of(outline: str, sizes: Sequence[float]) -> float:
    """Give the volume in m³, or that for each metre or square metre of an endless thing."""
    factors = {"sphere": math.pi / 6 * sizes[0] ** 2, "cylinder": math.pi / 4 * sizes[0]}
    return factors.get(outline, 1) * math.prod(sizes)


class Sizing:
    """Works out a thing's outline and its sizes in m. The density in kg/m³ gives its volume."""

    def __init__(self, words: Words, density: float, assumptions: Assumptions) -> None:
        self.words, self.form, self.assumptions = words, words.form, assumptions
        self.typed = words.sizes
        self.is_flat = self.form.habit in ("flat", "thin")
        self.volume = self._volume(density)
        self.outline = self._outline()

    def sizes(self) -> tuple[float, ...]:
        """Give a diameter and any length, or a block's sides with the upright one last."""
        if self._takes_usual_sizes():
            return self._from_usual()
        if not (self.typed or self.volume):
            if self.form.container:
                both = f'"{self.words.noun} 200 x 120 mm" or "{self.words.noun} 2 L"'
                self.words.refuse("a container needs its diameter and depth, or its volume", both)
            self.words.refuse("it has no size")
        if self.volume and len(self.typed) >= SIZE_COUNTS[self.outline]:
            self._refuse_both()
        return {"sphere": self._ball, "cylinder": self._cylinder, "block": self._block}[
            self.outline
        ]()

    def _takes_usual_sizes(self) -> bool:
        form = self.form
        # A word such as "brick" is also a plain shape, once it is given any size.
        is_plain = form.slenderness and not form.container and (self.typed or self.volume)
        return (
            len(self.typed) < len(form.sizes) and self.outline == form.outlines[0] and not is_plain
        )

    def _volume(self, density: float) -> float | None:
        form, noun = self.form, self.words.noun
        if given := self.words.amount:
            is_unlike = not 1 / _SAME_OUNCE < density * _FLUID_OUNCE < _SAME_OUNCE
            if form.container and given.unit.symbol == "oz" and is_unlike:
                self._doubt('where ounces are taken as a mass; write "fl oz" for a volume')
            return given.value / density if given.is_mass else given.value
        if self.typed:
            return None
        if form.mass:
            usual = f"{amount(form.mass * 1000)} g"
            return self._usual("mass", form.mass, f"it weighs {usual}", f"{noun} {usual}") / density
        if form.volume:
            usual = f"{amount(form.volume * 1e6)} mL"
            return self._usual("volume", form.volume, f"it holds {usual}", f"{noun} {usual}")
        return None

    def _outline(self) -> str:
        words, outlines, count = self.words, self.form.outlines, len(self.typed)
        if "sphere" in outlines:
            if words.section not in ("", "round"):
                words.refuse(f'"{words.section}" contradicts "{words.noun}"')
            return "sphere"
        if words.section in ("round", "hexagonal"):
            return "cylinder"
        is_disc = self.is_flat and "across" in words.labels and not words.labels & {"long", "wide"}
        if count < 3 and (words.labels & _ROUND or is_disc):
            if words.section == "square" or self.form.habit == "cubic":
                words.refuse(f'"{words.section or words.noun}" contradicts its diameter')
            return "cylinder"
        if words.section or (count > 2 and ("block" in outlines or not outlines)):
            return "block"
        if self.form.container and self._is_oblong():
            return "block"
        if outlines:
            return outlines[0]
        if "thick" in words.labels and count == 1 and not self.form.container:
            return "block"
        if not count or (self.volume and not self.form.container and "long" in words.labels):
            return "cylinder"
        return self._refuse_outline()

    def _refuse_outline(self) -> NoReturn:
        words = self.words
        if words.noun and self.form.habit:
            both = f'"round {words.text}" or "square {words.text}"'
            words.refuse(f'"{words.noun}" could be round or square', both)
        nouns = ("ball", "slab") if len(self.typed) == 1 else ("cylinder", "block")
        words.refuse(
            "that could be round or flat", " or ".join(f'"{x} {words.text}"' for x in nouns)
        )

    def _is_oblong(self) -> bool:
        """Say whether a shallow container's two sizes are its sides, not its diameter and depth."""
        labels = self.words.labels
        if not self.is_flat or len(self.typed) != 2 or labels - {"long", "wide"}:
            return False
        ratio = min(self.typed).value / max(self.typed).value
        if self.volume or "long" in labels or ratio > _OBLONG:
            return True
        if ratio > _MAYBE_OBLONG and self.form.outlines[:1] == ("cylinder",):
            self._doubt('which is taken as round; write "round", or give all three sides')
        return False

    def _from_usual(self) -> tuple[float, ...]:
        """Put each size in the place of a usual one, and fit the others to any volume."""
        usual = self.form.sizes
        slots = min(permutations(range(len(usual)), len(self.typed)), key=self._misfit)
        sizes = list(usual)
        for slot, size in zip(slots, self.typed, strict=True):
            sizes[slot] = size.whole
        free = [slot for slot in range(len(usual)) if slot not in slots]
        # More or less in a pan changes its depth alone, and in a beam its length.
        if self.outline == "block" and self.form.container and len(usual) - 1 in free:
            loose = [len(usual) - 1]
        else:
            loose = [slot for slot in free if usual[slot] == math.inf] or free
        if self.volume:
            sizes = [1.0 if size == math.inf else size for size in sizes]
            powers = sum(2 if self.outline == "cylinder" and not slot else 1 for slot in loose)
            scale = (self.volume / volume_of(self.outline, sizes)) ** (1 / powers)
            sizes = [size * scale if slot in loose else size for slot, size in enumerate(sizes)]
        if not self.volume or len(free) > 1:
            said = " by ".join(length(size) for size in sizes if size < math.inf)
            example = f"{self.words.noun} 50 mm {'deep' if self.form.container else 'thick'}"
            scale = self._usual("sizes", 1.0, f"it is {said}", example)
            moved = free[-1:] if self.form.container or self.volume else free
            sizes = [size * scale if slot in moved else size for slot, size in enumerate(sizes)]
        found = [Size(size) for size in sizes if size < math.inf]
        if self.outline == "block" and self.words.stance == "upright" and not self.form.container:
            return self._upright_last(found)
        return tuple(size.value for size in found)

    def _misfit(self, slots: tuple[int, ...]) -> float:
        """Score a choice of places for the typed sizes, by their labels and then their values."""
        total, last = 0.0, len(self.form.sizes) - 1
        is_depth = self.form.container and self.outline == "block" and len(self.typed) == 1
        for slot, size in zip(slots, self.typed, strict=True):
            if self.outline == "cylinder":
                suits = not size.label or self._is_along(size) == bool(slot)
            else:
                level = {"long": 0, "wide": 1, "across": 1}.get(size.label, last)
                suits = slot == level or not (size.label or is_depth)
            usual = self.form.sizes[slot]
            total += abs(math.log(size.value / usual)) if usual < math.inf else 0
            total += 0 if suits else 1e3
        return total

    def _ball(self) -> tuple[float, ...]:
        sizes = sorted(size.whole for size in self.typed)
        if self.volume:
            return ((6 * self.volume / math.pi) ** (1 / 3),)
        if len(sizes) > (3 if self.form.habit == "oval" else 1):
            self.words.refuse("a ball has one size, its diameter", '"ball 50 mm"')
        # An oval is taken as the ball of the same volume. Its girth is the lesser of two sizes.
        return (
            (math.cbrt(math.prod([sizes[0], sizes[0], *sizes][-3:])),) if sizes[1:] else (sizes[0],)
        )

    def _cylinder(self) -> tuple[float, ...]:
        if not self.typed:
            assert self.volume
            slenderness = self._slenderness()
            diameter = (4 * self.volume / math.pi / slenderness) ** (1 / 3)
            return diameter, slenderness * diameter
        if len(self.typed) == 2:
            return self._diameter_and_length(*self.typed)
        if len(self.typed) > 2:
            self._refuse_round()
        (size,) = self.typed
        if self.volume:
            as_diameter = self._across(size), 4 * self.volume / math.pi / self._across(size) ** 2
            as_length = math.sqrt(4 * self.volume / math.pi / size.value), size.value
            if size.label:
                return as_length if self._is_along(size) else as_diameter
            return self._by_habit(as_diameter, as_length)
        if self.form.container or self.form.mass:
            slenderness = self._slenderness()
            diameter = size.value / slenderness if self._is_along(size) else self._across(size)
            return diameter, slenderness * diameter
        if self._is_along(size):
            self._refuse_round()
        if self.is_flat:
            self._doubt("which is an endless cylinder; give its diameter and then its thickness")
        elif self.form.habit == "long" and not size.label and size.value > _WIDEST_ROD:
            self._doubt(f"which is endless and {length(size.value)} across; give both its sizes")
        return (self._across(size),)

    def _diameter_and_length(self, one: Size, other: Size) -> tuple[float, ...]:
        if not (one.label or other.label):
            return self._by_habit(
                (self._across(one), other.value), (self._across(other), one.value)
            )
        ranks = [self._is_along(size) - 0.5 if size.label else 0 for size in (one, other)]
        if ranks[0] == ranks[1]:
            self._refuse_round()
        across, along = (one, other) if ranks[0] < ranks[1] else (other, one)
        found = self._across(across), along.value
        is_open_to_doubt = across.label == "thick" and not self.form.habit
        if not (one.label and other.label) and (
            is_open_to_doubt or self._oddness(found) > _SWAPPED
        ):
            self._doubt_order(found)
        return found

    def _by_habit(
        self, plain: tuple[float, float], other: tuple[float, float]
    ) -> tuple[float, ...]:
        """Choose between the manual's reading and the other, by what the shape's word says."""
        oddness = self._oddness(plain)
        found = other if oddness > _SWAPPED else plain
        is_doubtful = 1 < oddness <= _SURELY_SWAPPED
        if self.form.container and (usual := self.form.slenderness) and not self.form.habit:
            misses = [abs(math.log(along / across / usual)) for across, along in (plain, other)]
            is_doubtful = misses[0] > math.log(_SWAPPED) and misses[1] < math.log(1.25)
        if is_doubtful:
            self._doubt_order(found)
        return found

    def _oddness(self, sizes: tuple[float, float]) -> float:
        """Give how many times too wide a rod would be, or how many times too long a disc."""
        diameter, along = sizes
        if self.form.habit == "long":
            return diameter / along
        return along / diameter if self.is_flat else 0

    def _is_along(self, size: Size) -> bool:
        """Say whether a label means the size along a cylinder's axis."""
        if size.label == "thick":
            has_diameter = self.words.labels & {*_ROUND, "wide", "across"}
            return bool(self.is_flat or self.form.container or has_diameter)
        return size.label in ("long", "high", "deep")

    def _across(self, size: Size) -> float:
        return size.whole * (_HEXAGON if self.words.section == "hexagonal" else 1)

    def _block(self) -> tuple[float, ...]:
        words, sides = self.words, list(self.typed)
        if len(sides) > 3 or "radius" in words.labels:
            words.refuse("a block has up to three sides", '"block 50 x 100 x 200 mm"')
        if self.form.habit == "cubic" and len({side.value for side in sides}) == 1:
            if self.volume:
                self._refuse_both()
            return (sides[0].value,) * 3
        if words.section == "square":
            sides = self._squared(sides)
        if self.volume:
            sides = self._filled(sides, self.volume)
        elif self.form.container and len(sides) < 3:
            sides = self._with_usual_depth(sides)
        elif len(sides) == 1 and sides[0].label != "thick":
            if not self.is_flat or sides[0].label:
                said = f"which is an endless slab, {length(sides[0].value)} thick"
                self._doubt(f'{said}; write "slab" and "thick", or "cube", or give all three sides')
        elif len(sides) == 2 and self.form.habit != "long" and not words.section:
            is_stock = "bar" in words.noun or words.noun == "strip"
            if self.form.habit and not is_stock and "thick" not in words.labels:
                self._doubt("which is an endless bar of that section; give its thickness too")
        return self._upright_last(sides)

    def _squared(self, sides: list[Size]) -> list[Size]:
        """Give the side of a square twice: the least of a bar, and the greatest of a plate."""
        if len(sides) == 3 or not sides or (len(sides) == 2 and sides[0].value == sides[1].value):
            if len(sides) == 3 and len({side.value for side in sides}) == 3:
                self.words.refuse('"square" contradicts its three different sides')
            return sides
        is_wide = self.is_flat or self.form.container
        others = ("thick", "deep", "high") if is_wide else ("long", "high")
        if not (free := [side for side in sides if side.label not in others]):
            return sides
        return [max(free) if is_wide else min(free), *sides]

    def _filled(self, sides: list[Size], volume: float) -> list[Size]:
        """Find the sides that are missing from a block's volume."""
        if len(sides) == 3:
            self._refuse_both()
        if len(sides) == 2:
            last = Size(volume / sides[0].value / sides[1].value)
            return [*sides, last]
        if not sides:
            is_cube = self.form.habit == "cubic"
            slenderness = 1.0 if is_cube else self._slenderness()
            side = (volume / slenderness) ** (1 / 3)
            return [Size(side), Size(side), Size(slenderness * side)]
        (size,) = sides
        as_thickness = math.sqrt(volume / size.value), size.value
        as_width = size.value, volume / size.value**2
        if size.label in ("wide", "across") or (size.label == "long" and self.is_flat):
            side, height = as_width
        else:
            is_known = size.label or not self.is_flat
            side, height = as_thickness if is_known else self._by_habit(as_thickness, as_width)
        stretch = 1.0
        if self.words.section != "square":
            stretch = math.sqrt(self.assumptions.take(_SQUARE))
        label = "long" if size.label == "long" and not self.is_flat else "thick"
        return [Size(side * stretch), Size(side / stretch), Size(height, label)]

    def _with_usual_depth(self, sides: list[Size]) -> list[Size]:
        if len(sides) != 2 or self.words.labels - {"long", "wide"}:
            example = f'"{self.words.noun} 300 x 500 x 50 mm"'
            self.words.refuse("it needs its length, its width and its depth", example)
        depth = self._slenderness() * min(sides).value
        self._doubt(f"which is taken as oblong, and {length(depth)} deep; give its depth too")
        return [*sides, Size(depth, "deep")]

    def _upright_last(self, sides: list[Size]) -> tuple[float, ...]:
        """Order a block's sides. A label outranks its stance, and that outranks their order."""
        words, habit = self.words, self.form.habit
        order = range(len(sides) - 1, -1, -1)  # of equals, the last wins
        least = min(order, key=lambda n: sides[n].value)
        most = max(order, key=lambda n: sides[n].value)
        up = max(order, key=lambda n: _UPWARDS.get(sides[n].label, -1))
        is_said = _UPWARDS.get(sides[up].label, 0) > 0
        lies = habit == "flat" or (habit == "thin" and words.base) or words.stance == "lying"
        if self.form.container:
            # It may be deeper than it is wide, but a shallow one is not deeper than it is long.
            up = least if habit == "flat" and up == most and not is_said else up
        elif words.stance == "upright":
            is_low = up == least or habit == "long"
            up = most if is_low and sides[up].label not in ("high", "deep") else up
        elif not is_said and (lies or (habit == "long" and up == most and len(sides) == 3)):
            up = least
        return (*(side.value for n, side in enumerate(sides) if n != up), sides[up].value)

    def _slenderness(self) -> float:
        """Give its length or depth over its width, as an assumption."""
        words, usual = self.words, self.form.slenderness
        if usual is None:
            if self.form.habit == "long":
                words.refuse("it needs its diameter too", f'"{words.noun} 5 mm, 300 g"')
            example = f'"{words.noun} 20 mm thick, 300 g"'
            words.refuse("it needs its thickness too", example)
        if self.form.container:
            bounds = within(usual, _CONTAINER_SPREAD)
            times = "" if usual == 1 else f"{usual:g} times "
            sentence = f"it is {times}as deep as it is wide"
        else:
            times = "twice" if usual == 2 else f"{usual:g} times"
            is_round = self.outline == "cylinder"
            sentence = (
                f"it is a {'cylinder' if is_round else 'bar'} that is {times} as long as it is wide"
            )
            bounds, sentence = _LUMP_BOUNDS, "it is a cube" if usual == 1 else sentence
        source = self.form.source or "The proportions of a joint of meat"
        return self.assumptions.take(
            Assumption("proportions", usual, bounds, sentence, source, "its sizes in thing", _RATIO)
        )

    def _usual(self, name: str, usual: float, sentence: str, example: str) -> float:
        """Take a usual mass, volume or scale of sizes."""
        form = self.form
        about = within(usual, form.spread), sentence, form.source, f'its size, as in "{example}"'
        return self.assumptions.take(Assumption(name, usual, *about, _SCALES[name]))

    def _doubt(self, remark: str) -> None:
        self.assumptions.doubts.append(self.words.doubt(remark))

    def _doubt_order(self, sizes: tuple[float, float]) -> None:
        said = joined([f"{length(sizes[0])} across", f"{length(sizes[1])} long"])
        self._doubt(f'which is taken as {said}; label both, as in "50 mm diameter, 80 mm long"')

    def _refuse_both(self) -> NoReturn:
        self.words.refuse("its sizes already fix its mass and its volume; leave one out")

    def _refuse_round(self) -> NoReturn:
        example = f'"{self.words.noun or "cylinder"} 70 x 120 mm"'
        self.words.refuse("it needs a diameter, and then a length", example)
