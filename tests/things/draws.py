"""Seeded things whose assumptions are drawn at random, to test the range apart from nature."""

import math
import warnings
from typing import NamedTuple

import numpy as np

from tests.things.things import random_thing
from xlslab import Doubt, how_hot, how_long, likely_range
from xlslab.conduction.solids.queries import Crossings, Temperatures
from xlslab.conduction.solids.refinement import solve
from xlslab.conduction.solids.solid import Place
from xlslab.things.arguments import thing_of
from xlslab.things.building import solid_of

NOISE = 0.5
"""The standard deviation of a reading's error, in K."""
FURTHEST = 0.8
"""The most of its way that a thing is asked to go. Further on, its range is often endless."""


class Draw(NamedTuple):
    truth: float
    answer: float
    low: float
    high: float

    @property
    def is_held(self):
        return self.low <= self.truth <= self.high


def drawn_value(assumption, rng, is_even):
    """Evenly between the bounds, or else with one in ten beyond them, as the range supposes."""
    if assumption.is_a_choice:
        is_other = assumption.bounds and rng.random() < 1 / 3
        return assumption.bounds[0] if is_other else assumption.usual
    return rng.uniform(*assumption.bounds) if is_even else assumption.shifted(rng.normal() / 1.645)


def draw(seed, readings=0, is_even=False):
    """Draw a true thing, take noisy readings over the first third of its time, and predict it."""
    (arguments, share), rng = random_thing(seed), np.random.default_rng([seed, 1])
    material, words, Ti, _, surroundings, place = arguments.values()
    thing = thing_of([material, words, Ti, math.nan, surroundings, None, math.nan, 0.0])
    with warnings.catch_warnings(action="ignore", category=Doubt), np.errstate(all="ignore"):
        target = Ti + FURTHEST * share * (how_hot("inf", **arguments) - Ti)
        solid_of(thing)
        values = {name: drawn_value(x, rng, is_even) for name, x in thing.assumptions.made.items()}
        solid, places = solid_of(thing.moved(values)), np.array([Place[place.upper()]])
        truth = solve(Crossings(solid, places, np.array([target]), np.zeros(1))).values[0]
        if readings:
            t = np.linspace(
                0, (truth if truth > 0 else how_long(target, **arguments)) / 3, readings + 1
            )[1:]
            T = solve(Temperatures(solid, places.repeat(readings), t)).values
            arguments["readings"] = np.column_stack([t, T + rng.normal(0, NOISE, readings)])
        low, high = likely_range(how_long, target, **arguments)
        try:
            answer = how_long(target, **arguments)
        except ValueError:
            answer = math.inf
    return Draw(truth if truth > 0 else math.inf, answer, low, high)
