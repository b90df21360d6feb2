"""Every word and number is used, refused or doubted, and every assumption is on record."""

import math
import re
from dataclasses import fields, is_dataclass

import numpy as np
import pytest

from tests.support import sweep
from xlslab import explain, how_hot, in_unit
from xlslab.calling.errors import Fault
from xlslab.calling.scanner import BREAK, FILLER, Scan
from xlslab.describing import surroundings_words
from xlslab.properties.settings import settings
from xlslab.things import words, wraps
from xlslab.things.arguments import thing_of
from xlslab.things.building import solid_of
from xlslab.things.forms import forms

VOCABULARIES = {
    "thing": words.vocabulary(),
    "surroundings": surroundings_words.vocabulary(),
    "wrap": wraps.vocabulary(),
}
# These only stand between the words that count.
JOINTS = (FILLER, BREAK, "by", "holder", "at", "joint", "facing")
# These move nothing where conduction alone passes more than the film would.
FLOORED = ("inside film", "stirring", "viscosity")
LABELS = (
    "diameter",
    "radius",
    "wide",
    "long",
    "high",
    "deep",
    "thick",
    "across",
    "OD",
    "ID",
    "wall",
)


def random_words(rng):
    def maybe(chance, *choices):
        return str(rng.choice(choices)) if rng.random() < chance else ""

    form, setting = rng.choice(forms()), settings()[rng.integers(len(settings()))]
    values = rng.choice([8, 15, 30, 50, 90, 140, 220, 330], rng.integers(4), replace=False)
    sizes = [f"{value} mm {maybe(0.3, *LABELS)}" for value in values]
    thing = [
        maybe(0.1, "2", "3") + " " + maybe(0.15, "round", "square", "hex"),
        maybe(0.3 * bool(form.container), "glass", "plastic", "copper", "painted", "polished"),
        f"{rng.choice(form.names)} {' x '.join(sizes)}",
        maybe(0.5 * (len(sizes) < 2), "400 g", "2 lb", "750 mL", "quart"),
        maybe(0.5 * bool(form.container), "open", "with a lid"),
        maybe(0.3, "on a board", "on a rack", "upright", "lying", "stirred", "unstirred"),
        maybe(0.05, "submerged", "hollow"),
    ]
    surroundings = [
        maybe(0.1, "cold", "warm") + " " + rng.choice(setting.names),
        maybe(0.9 if setting.usual is None else 0.3, f"at {setting.likely[1]:g} °C"),
        maybe(0.3, "still", "flowing", "with a fan", "stirred", "1.5 m/s"),
        maybe(0.2, "wet", "dry", "wetness 0.4", "30% humidity"),
        maybe(0.1, "0.4 m high", "0.3 m long", "facing up, 0.2 m wide"),
        maybe(0.2, "h 80%"),
    ]
    wrap = maybe(0.3, "foil", "2 towels", "10 mm cork", "cling film and 5 mm felt underlay")
    wrap = maybe(0.05, "200 g ice at -10 °C and a cool box") or wrap
    return {
        "thing": ", ".join(filter(str.strip, thing)),
        "surroundings": ", ".join(filter(str.strip, surroundings)),
        "wrap": wrap,
    }


def heard(material, texts):
    """All that a call says of itself, with its own words left out of the quotations."""
    thing, around, wrap = texts.values()
    said = explain(how_hot, 0, material, thing, 30, None, around, None, wrap)
    try:
        model = numbers_in(solid_of(build(material, texts)))
    except Fault:
        model = None
    return re.sub(r'(thing|surroundings|wrap) is "[^"]*"|Assumed: "[^"]*"', "", said), model


def build(material, texts, moved=None):
    thing, around, wrap = texts.values()
    return thing_of([material, thing, 30.0, math.nan, around, wrap, math.nan, 0.0]).moved(
        moved or {}
    )


def numbers_in(value):
    """A model as nested lists, which can be compared."""
    if is_dataclass(value):
        return [numbers_in(getattr(value, field.name)) for field in fields(value)]
    if isinstance(value, tuple):
        return list(map(numbers_in, value))
    return value.tobytes() if isinstance(value, np.ndarray) else repr(value)


def random_call(seed):
    """The first of some random calls that is understood."""
    rng = np.random.default_rng(seed)
    while True:
        material, texts = str(rng.choice(["stew", "milk", "steel"])), random_words(rng)
        with np.errstate(all="ignore"):
            if (outcome := heard(material, texts))[1] and "No answer" not in outcome[0]:
                return material, texts, outcome


@pytest.mark.parametrize("seed", sweep(8, 600))
def test_deleting_any_word_but_a_filler_changes_the_model_or_the_message(seed):
    """A word may also confirm what the others imply. Then a rival in its place must be heard."""
    material, texts, whole = random_call(seed)
    for where, vocabulary in VOCABULARIES.items():
        scan = Scan(texts[where], where, vocabulary)
        for token in (token for token in scan.tokens if token.kind not in JOINTS):
            rivals = [
                " ".join(key)
                for key, senses in vocabulary.senses.items()
                if senses[0].kind == token.kind and senses[0].meaning != token.meaning
            ]
            if token.unit and token.kind == "length":  # it may be the usual size
                rivals = [f"{2 * token.meaning} m"]
            before, after = scan.plain[: token.start], scan.plain[token.end :]
            changed = (
                heard(material, texts | {where: f"{before} {other} {after}"}) != whole
                for other in ["", *rivals]
            )
            with np.errstate(all="ignore"):
                assert any(changed), f'"{token.text}" in {texts}'


@pytest.mark.parametrize("seed", sweep(8, 200))
def test_each_assumption_has_bounds_that_move_the_model_and_is_explained(seed):
    material, texts, (_, usual) = random_call(seed)
    with np.errstate(all="ignore"):
        thing = build(material, texts)
        solid_of(thing)
        said = explain(
            how_hot,
            0,
            material,
            texts["thing"],
            30,
            None,
            texts["surroundings"],
            None,
            texts["wrap"],
        )
        for name, assumption in thing.assumptions.made.items():
            assert assumption.sentence in said
            assert assumption.source
            if isinstance(assumption.usual, float | int):
                assert assumption.bounds[0] <= assumption.usual <= assumption.bounds[1]
            for bound in () if name in FLOORED else set(assumption.bounds) - {assumption.usual}:
                assert numbers_in(solid_of(build(material, texts, {name: bound}))) != usual, name


def test_a_usual_temperature_is_bounded_by_the_humidity_that_was_typed():
    """Steam tables have 134 °C at 3 atm, and air can be a third saturated only below that."""
    words = surroundings_words.describe("very low oven, 33.3% humidity", "surroundings")
    assert words.usual_Tinf.assumption.bounds[1] == pytest.approx(134, abs=1)


def test_nothing_is_assumed_of_a_bore_that_passes_no_heat():
    thing = build("steel", {"thing": "tube 60 x 5 mm", "surroundings": "room", "wrap": "foil"})
    solid_of(thing)
    assert "its bore's emissivity" not in thing.assumptions.made


def test_what_was_typed_is_not_assumed():
    thing = thing_of(["0.5, 1000, 3500", "block 2 x 4 x 8 in", 30.0, 4.0, 12.0, "", math.nan, 0.0])
    solid_of(thing)
    assert thing.assumptions.made == {}


@pytest.mark.parametrize(
    "typed",
    ["1 200 mm", "1'200 mm", "1,2 m", "1.2e3mm", "+1.2 M", "47 1/4 in", "3 ft 11¼ in", ".12e1 m"],
)
def test_a_number_reads_the_same_in_a_cell_and_in_words(typed):
    for where, vocabulary in VOCABULARIES.items():
        (token,) = Scan(typed, where, vocabulary).tokens
        assert token.meaning == pytest.approx(in_unit(typed, "m"))
        assert token.meaning == pytest.approx(1.2, rel=2e-4)
