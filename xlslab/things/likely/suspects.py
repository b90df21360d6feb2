"""The one typed input that would best meet the readings alone: a share of h, or a mistake."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from xlslab.calling.errors import Fault
from xlslab.calling.prose import amount, joined
from xlslab.describing.assumptions import (
    TEMPERATURE,
    Assumed,
    Assumption,
    Scale,
    within,
)
from xlslab.properties import units
from xlslab.things.coefficients import spans
from xlslab.things.likely.belief import tried
from xlslab.things.likely.evidence import Evidence
from xlslab.things.likely.learning import Lesson, learn
from xlslab.things.likely.search import FURTHEST, MET, Estimate
from xlslab.things.readings import Readings
from xlslab.things.stages import StageRow
from xlslab.things.thing import Thing

# How far a typed value may be off, if it is a mistake. Only their ratios decide which is named.
_SHARE_OF_SPAN = {"Ti": 0.2, "Tinf": 0.4}
_FACTORS = {"size": 1.7, "h": 3.0, "k": 2.0, "power": 2.0, "wrap": 2.0}
_TIMES, _PERCENT = Scale.of(" times its size each way"), Scale.of("% of its usual h")
_MOST_SUGGESTED = 1.5  # the shift of h, about fivefold, beyond which it cannot be the cause
_WORTH_TRYING = 1.5  # the miss in ln t, within which readings in another unit may be met
_WORTH_TYPING = 0.6  # the shift from which a usual Tinf is replaced in the words that are suggested


class Suspect(NamedTuple):
    value: Assumption[float]
    """Its name is the input's, and its usual value is what was typed."""
    put: Callable[[float], Thing]

    def best(self, evidence: Evidence) -> tuple[float, Estimate]:
        """Find the value that best meets the readings."""
        limit = np.array([FURTHEST])
        found = evidence.met(
            lambda x: self.put(self.value.shifted(x[0])), (-limit, limit), 0 * limit
        )
        return self.value.shifted(found.shifts[0]), found


def suggestion(lesson: Lesson) -> Iterator[str]:
    """Put what was learnt into words for the surroundings, which then need no readings."""
    if not lesson.numbers:
        yield "Nothing was assumed that the readings could move."
        return
    thing, learnt = lesson.usual.moved({}), lesson.thing_at({}).assumptions
    texts = {number: row.words.text for number, row in _stages_read(lesson) if row.words}
    if not texts or thing.has_typed_share:
        return
    for number in texts:
        Tinf = thing.typed_stages.rows[number].cells["Tinf"]
        if isinstance(Tinf, Assumed) and abs(lesson.shifts[Tinf.assumption.name]) > _WORTH_TYPING:
            thing = _with_stage([number], "Tinf", thing, round(learnt.settle(Tinf)))
            texts[number] += f", at {round(learnt.settle(Tinf))} °C"
    # The share stands for all else that was learnt, or failing that for the surroundings alone.
    thing.stages  # noqa: B018, which records the assumptions of the surroundings
    inner = {name: x for name, x in learnt.moved.items() if name not in thing.assumptions.made}
    for moved, remark in (
        ({}, "which can be typed for another size"),
        (inner, "but that meets them only with the thing's own assumptions moved too"),
    ):
        put = partial(_with_stage, texts, "h%", thing.moved(moved))
        percent, found = Suspect(_about("h", 100, _PERCENT), put).best(lesson.evidence)
        if abs(found.misses[-1]) < MET and abs(found.shifts[0]) < _MOST_SUGGESTED:
            words = dict.fromkeys(f'"{text}, h {amount(percent, 2)}%"' for text in texts.values())
            yield f"The readings suggest {joined(words)}, {remark}."
            return


def unmet(lesson: Lesson, readings: Readings) -> Iterator[str]:
    """Doubt readings that no likely assumptions meet, and name the input that is most suspect."""
    if lesson.strain <= 1:
        return
    start = "no likely assumptions meet the readings"
    if cure := _other_unit(lesson, readings):
        yield f"{start}, but they would {cure}"
        return
    tries = [(x.value, *x.best(lesson.evidence)) for x in _suspects(lesson)]
    typed, value, found = min(tries, key=lambda one: one[2].cost)
    effect = "would meet them" if abs(found.misses).max() < MET else "would come nearest"
    yield (
        f"{start}; if they are right, the most suspect input is {typed.name}, for which about "
        f"{typed.written(value)} {effect}"
    )


def _other_unit(lesson: Lesson, readings: Readings) -> str:
    """Try readings that have no units as minutes, hours or °F."""
    t, T, others = readings.t, readings.T, {}
    if "time" in readings.bare:
        for unit in filter(None, (units.find(symbol, "time") for symbol in ("min", "h"))):
            cure = f'if their times were in {unit.symbol}; head that column "time ({unit.symbol})"'
            others[cure] = replace(readings, t=unit.to_si(t))
    if "temperature" in readings.bare:
        cure = 'if they were in °F; write that beside each, or head their column "T (°F)"'
        others[cure] = replace(readings, T=units.FAHRENHEIT.to_si(T))
    for cure, other in others.items():
        lateness = Evidence.of(other, lesson.evidence.query.solid).lateness(lesson.usual)
        with suppress(Fault):
            if (
                abs(lateness[0]) < _WORTH_TRYING
                and learn(lesson.usual.moved({}), other).strain <= 1
            ):
                return cure
    return ""


def _suspects(lesson: Lesson) -> Iterator[Suspect]:
    thing, span = lesson.usual, lesson.evidence.query.solid.least_span
    chosen = thing.assumptions.moved

    def changed(**fields: object) -> Thing:
        return replace(thing, **fields).moved(chosen)  # type: ignore[arg-type]

    def temperature(name: str, T: float, suffix: str = "") -> Assumption[float]:
        slip = _SHARE_OF_SPAN[name] * span
        return Assumption(name + suffix, T, (T - slip, T + slip), "", "", "", TEMPERATURE)

    def resized(factor: float) -> Thing:
        return changed(words=replace(thing.words, first_size=factor * thing.geometry.sizes[0]))

    def with_k(k: float) -> Thing:
        return changed(typed=replace(thing.typed, cells=thing.typed.cells | {"k": k}))

    def rewrapped(factor: float) -> Thing:
        return changed(wrap=thing.wrap.thickened(factor))

    yield Suspect(temperature("Ti", thing.Ti), lambda T: changed(Ti=T))
    yield Suspect(_about("size", 1.0, _TIMES, "thing"), resized)
    if isinstance(k := thing.typed.cells.get("k"), float) and np.isfinite(k):
        yield Suspect(_about("k", k, Scale.of(" W/mK"), "the k of material"), with_k)
    if thing.power > 0:
        yield Suspect(_about("power", thing.power, Scale.of(" W")), lambda W: changed(power=W))
    if thing.wrap:
        yield Suspect(_about("wrap", 1.0, Scale.of(" times its thickness")), rewrapped)
    for number, row in _stages_read(lesson):
        name, put = f"surroundings{row.suffix}", partial(_with_stage, [number])
        if not isinstance(Tinf := row.cells["Tinf"], Assumed):
            yield Suspect(temperature("Tinf", Tinf, row.suffix), partial(put, "Tinf", thing))
        if row.words:
            value = _about("h", 100 * row.words.scale, _PERCENT, name)
            yield Suspect(value, partial(put, "h%", thing))
        elif isinstance(row.around, float) and 0 < row.around < np.inf:
            value = _about("h", row.around, Scale.of(" W/m²K"), f"the h of {name}")
            yield Suspect(value, partial(put, "h", thing))


def _about(key: str, typed: float, scale: Scale, name: str = "") -> Assumption[float]:
    return Assumption(name or key, typed, within(typed, _FACTORS[key]), "", "", "", scale)


def _stages_read(lesson: Lesson) -> list[tuple[int, StageRow]]:
    """List the stages that had begun by the last reading."""
    solution = tried(lesson.evidence.query, lesson.thing_at({}))
    numbers = [number for number, *_ in spans(solution)] if solution else [0]
    return [(number, lesson.usual.typed_stages.rows[number]) for number in numbers]


def _with_stage(numbers: Iterable[int], key: str, thing: Thing, value: float) -> Thing:
    stages = thing.typed_stages
    for number in numbers:
        stages = stages.with_cell(number, key, value)
    return replace(thing, typed_stages=stages).moved(thing.assumptions.moved)
