"""What surroundings in words amount to: a temperature, a speed, moisture and a correlation."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import NoReturn

from xlslab.calling.errors import Cause, Fault, show
from xlslab.calling.prose import amount, celsius, length
from xlslab.calling.reading import quoted
from xlslab.conduction.exchange import ATMOSPHERE, DRY, Moisture, saturation_pressure
from xlslab.conduction.piecewise import Piecewise
from xlslab.describing.assumptions import (
    LENGTH,
    SHARE,
    SPEED,
    TEMPERATURE,
    Assumed,
    Assumption,
    Assumptions,
    within,
)
from xlslab.properties.convection import Building, Flow, Form, Tabulated
from xlslab.properties.fluids import AIR, WATER, Fluid
from xlslab.properties.materials import ROOM
from xlslab.properties.settings import STILL, USUAL_EXTENT, Motion, Setting, setting_named

Surroundings = Flow | Building | Tabulated

FASTEST = 300.0  # m/s
SIZES = ("high", "long", "wide")
SAME_TEMPERATURE = 0.5  # K, as one of two may have been rounded from °F
EXAMPLE = '"oven", "still air, 2 m high" or "water 0.5 m/s, 0.3 m long"'
HUMIDITY_BOUNDS = 0.3, 0.8  # from a heated room in winter to a damp one

_CORRELATION_BOUNDS = 0.77, 1.3
_CORRELATION_SOURCE = "Published correlations for one case differ by about this much"
_HOTTEST_WEATHER, _DRIEST = 50, 0.03  # °C, and the humidity of a room's air that is heated to 80 °C
_TYPE_SPEED = 'a speed in the surroundings, such as "1 m/s"'
_HUMIDITY = SHARE._replace(limits=(0, 1))
_EXTENT_SPREAD = 4  # h goes with the fourth root of the height, so it moves by 40%
_FACING = {"up": Form.FACING_UP, "down": Form.FACING_DOWN}


@dataclass(frozen=True)
class Description:
    """What the words say, before it is known what they surround."""

    text: str
    where: str
    numbers: dict[str, float] = field(default_factory=dict)
    """The typed ones, in SI: "speed", a size, "temperature", "humidity", "wetness" or "h"."""
    fluid: Fluid | None = AIR
    """None where no correlation gives h."""
    setting: Setting | None = None
    building: str = ""
    """Whether it is "indoors" or "outdoors", if it says."""
    facing: str = ""
    """The way that a level face looks: "up" or "down"."""
    flows_vertically: bool = False
    motion: Motion = STILL["air"]
    """The speed that is taken if none was typed."""
    has_usual_size: bool = False
    """Whether a plane face may go without its size."""
    share: float | None = None
    """The factor on all that passes the outside, as in "oven, h 120%"."""
    warmth: tuple[str, float, float] | None = None
    """A word such as "warm", and the temperatures in °C that it allows."""
    rounding: float = SAME_TEMPERATURE
    """How far in K its temperature may be from one that means the same."""
    doubts: tuple[str, ...] = ()

    @property
    def speed(self) -> float:
        return self.numbers.get("speed", self.motion.speed)

    @property
    def scale(self) -> float:
        return 1.0 if self.share is None else self.share

    @property
    def is_liquid(self) -> bool:
        return self.fluid is WATER or bool(self.setting and self.setting.fluid in ("water", "oil"))

    @property
    def is_heated(self) -> bool:
        return bool(self.setting and self.setting.is_heated)

    @property
    def place(self) -> str:
        """The name of its place or its fluid. Stages in one place share their assumptions."""
        return self.setting.name if self.setting else (self.fluid or AIR).name

    @property
    def sizes(self) -> set[str]:
        return self.numbers.keys() & SIZES

    @property
    def given(self) -> Tabulated | None:
        """Its h, if no correlation gives that."""
        if "h" in self.numbers:
            return Tabulated(Piecewise.constant(self.numbers["h"]), "as it was typed", (1, 1))
        return self.setting.given if self.setting else None

    @property
    def usual_Tinf(self) -> Assumed | None:
        setting = self.setting or (setting_named("room") if self.building == "indoors" else None)
        if not setting or setting.usual is None:
            return None
        sentence = f"{quoted(self.text)} is at {celsius(setting.usual)}"
        low, high = setting.likely
        while high > setting.usual and not self._holds_its_vapour(high):
            high = max(high - 1, setting.usual)
        scale = TEMPERATURE._replace(limits=setting.possible)
        about = (low, high), sentence, setting.source, "the real temperature as Tinf", scale
        return Assumed.of(Assumption(f"Tinf of {self.text}", setting.usual, *about))

    @property
    def own_Tinf(self) -> float | None:
        """The temperature in °C that the words give, or else their usual one."""
        return self.numbers.get("temperature", self.usual_Tinf)

    def agreed_Tinf(self, given: float | None, where: str) -> float | None:
        """Give the temperature in °C that a cell or the words give. They must not disagree."""
        said = self.numbers.get("temperature")
        if said is not None and given is not None and abs(said - given) > self.rounding:
            raise self.fault(f"but {where} is {show(given)} °C; leave one of them out")
        return said if given is None else given

    def settled(self, assumptions: Assumptions) -> "Description":
        """Give the words with a speed and a share of h, recording any that was not typed."""
        name, motion, share = quoted(self.text), self.motion, self.share
        if share is None:
            given = self.given
            sentence = (
                f"the h for {name} is {given.source if given else 'that of the correlations'}"
            )
            bounds = given.bounds if given else _CORRELATION_BOUNDS
            about = bounds, sentence, given.source if given else _CORRELATION_SOURCE, "", SHARE
            share = assumptions.take(Assumption(f"h of {self.place}", 1.0, *about))
        if self.fluid and "speed" not in self.numbers:
            still = "has no draught" if self.fluid is AIR else "has no current"
            moves = f"moves at {amount(motion.speed)} m/s" if motion.speed else still
            about = motion[1:3], f"{name} {moves}", motion.source, _TYPE_SPEED, SPEED
            usual = Assumption(f"{self.place} {moves}", motion.speed, *about)
            motion = motion._replace(speed=assumptions.take(usual))
        return replace(self, motion=motion, share=share)

    def moisture(
        self, Tinf: float, wetness: float, assumptions: Assumptions, *, has_dew: bool = False
    ) -> Moisture:
        """Give the water on a face and in the air, which is at most this hot in °C."""
        if not self._holds_its_vapour(Tinf):
            raise self.fault(f"but air at {show(Tinf)} °C cannot hold that much vapour")
        if self.fluid is not AIR or not (wetness or has_dew):
            return DRY
        if (humidity := self.numbers.get("humidity")) is not None:
            return Moisture(wetness, humidity, math.inf, float(has_dew))
        is_heated = self.is_heated or Tinf >= WATER.highest
        warmest = ROOM if is_heated else DRY.warmest
        sentence = f"{quoted(self.text)} has {DRY.humidity:.0%} humidity"
        if Tinf > warmest:
            sentence += f" before it is heated from {celsius(warmest)}"
        # Air that is hotter than any weather has most likely been heated, and so is far drier.
        bounds = (
            (_DRIEST, HUMIDITY_BOUNDS[1]) if _HOTTEST_WEATHER < Tinf <= warmest else HUMIDITY_BOUNDS
        )
        about = (
            bounds,
            sentence,
            "That of a usual room",
            '"80% humidity" or the like in the surroundings',
        )
        usual = Assumption(f"humidity of {self.place}", DRY.humidity, *about, _HUMIDITY)
        return Moisture(wetness, assumptions.take(usual), warmest, float(has_dew))

    def _holds_its_vapour(self, Tinf: float) -> bool:
        """Say whether air at Tinf in °C can have any humidity that was typed."""
        humidity = self.numbers.get("humidity", 0)
        return not (humidity and humidity * saturation_pressure(Tinf) > ATMOSPHERE * 1.01)

    def with_number(self, key: str, value: float | None) -> "Description":
        """Give the words with another number or "h%", or without that one."""
        if key == "h%":
            return replace(self, share=value and value / 100)
        numbers = {name: x for name, x in self.numbers.items() if name != key}
        return replace(self, numbers=numbers if value is None else numbers | {key: value})

    def with_extent(self, size: str, assumptions: Assumptions) -> "Description":
        """Give the words with a usual size for the face, which is "high" or "wide"."""
        sentence = f"its h is that of a face {length(USUAL_EXTENT)} {size}"
        about = sentence, "The size of a pan or a plate", f'a size, such as "2 m {size}"'
        bounds = within(USUAL_EXTENT, _EXTENT_SPREAD)
        usual = Assumption(f"face {size}", USUAL_EXTENT, bounds, *about, LENGTH)
        return self.with_number(size, assumptions.take(usual))

    def around(
        self, shape: int, diameter: float, assumptions: Assumptions, *, is_bore: bool = False
    ) -> Surroundings:
        """Give the surroundings of a plane, a cylinder or a sphere, whose `shape` is 0, 1 or 2."""
        if given := self.given:
            return given
        facing, building, sizes = _FACING.get(self.facing), self.building, self.sizes
        if facing and shape:
            self.refuse("only a plane face can be facing up or down", "still air")
        if building == "indoors" and self.speed:
            if "speed" in self.numbers:
                self.refuse("indoors has no speed", "air 1 m/s, 2 m long")
            building = ""  # a fan makes it plain air
        # ISO 6946's h is for a building's walls. The outside of a pipe or a ball has its own.
        if building and (is_bore or not shape):
            known = [self.numbers[size] for size in sizes] + ([diameter] if is_bore else [])
            wind = self.speed if building == "outdoors" else None
            return Building(facing or Form.UPRIGHT, wind, min(known, default=math.inf))
        fluid = self.fluid or AIR
        if not shape:
            is_usual = self.has_usual_size and not sizes
            sized = (
                self.with_extent("wide" if facing else "high", assumptions) if is_usual else self
            )
            return Flow(fluid, facing or Form.UPRIGHT, self.speed, *sized._lengths())
        if is_bore and not (self.speed and shape == 1):
            how = 'a layer of it whose k is "inf", with no bore'
            raise self.fault(f"but a fluid that does not flow through is contents: give {how}")
        allowed = {"high"} if shape == 1 and not is_bore else set()
        for size in () if building else sorted(sizes - allowed):
            reason = f'"{size}" has no place there, as the diameter gives the size'
            self.refuse(reason, f"{fluid.name} 1 m/s")
        if shape == 1 and (height := self.numbers.get("high")):
            if self.flows_vertically:
                return Flow(fluid, Form.UPRIGHT, self.speed, height, height)
            return Flow(fluid, Form.UPRIGHT_CYLINDER, self.speed, height, diameter)
        form = Form.BORE if is_bore else Form.LYING_CYLINDER if shape == 1 else Form.SPHERE
        return Flow(fluid, form, self.speed, diameter, diameter)

    def idle_words(self, model: Callable[["Description"], object]) -> Iterator[str]:
        """Name each size or direction without which `model` gives the same."""
        lesser = {size: self.with_number(size, None) for size in sorted(self.sizes)}
        if self.facing:
            lesser[f"facing {self.facing}"] = replace(self, facing="")
        for word, without in lesser.items():
            try:
                is_idle = model(without) == model(self)
            except Fault:
                is_idle = False
            if is_idle:
                yield word

    def refuse(self, problem: str, example: str = "") -> NoReturn:
        works = f'"{example}"' if example else EXAMPLE
        raise self.fault(f"but {problem}; write it like {works}")

    def fault(self, problem: str) -> Fault:
        return Fault(Cause.UNUSABLE, f"{self.where} is {quoted(self.text)}, {problem}")

    def _lengths(self) -> tuple[float, float]:
        """Give a plane face's lengths in m, for free and for forced convection."""
        high, long, wide = (self.numbers.get(size) for size in SIZES)
        is_driven = "speed" in self.numbers or self.speed > 0
        fluid = (self.fluid or AIR).name
        bare = f"{fluid} {self.speed:.3g} m/s" if is_driven else f"still {fluid}"
        if self.facing:
            if high or not (side := wide or long):
                example = f"{bare}, facing {self.facing}, 0.2 m wide"
                self.refuse("a level face needs its width, not a height", example)
            return side * (long or side) / (2 * (side + (long or side))), long or side
        along = long if is_driven else None
        if not (size := high or along):
            upright = f"{bare}, {'0.5 m long' if is_driven else '2 m high'}"
            self.refuse(
                "a plane face needs its size", f'{upright}" or "{bare}, facing up, 0.2 m wide'
            )
        return size, along or size
