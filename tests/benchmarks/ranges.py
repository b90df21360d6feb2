"""Ranges and readings: their cost in plain calls, and how often the range holds a drawn truth."""

from functools import partial

import numpy as np

from tests.benchmarks.timing import duration, report, seconds, side_by_side
from tests.things.draws import draw
from tests.things.things import random_thing, target_of
from xlslab import how_hot, how_long, likely_range
from xlslab.things.likely import learning

TITLE = "Ranges and readings"
CASES = {
    "a can in a freezer": (5, "beer", "can 330 mL", 22, None, "freezer"),
    "a mug in a room": (40, "water", "mug", 91.4, None, "room"),
    "a turkey in an oven": (71, "turkey", "14 lb", 14, 163, "oven"),
}
SEEDS, DRAWS = 280, 210
SLOWER = 1.25
"""The readings come so many times later than the usual assumptions would have them."""


def learnt(*arguments, **more):
    learning._remembered.cache_clear()
    return how_long(*arguments, **more)


def log_of(count, target, *arguments, **more):
    t = np.linspace(0, how_long(target, *arguments, **more) / 3, count + 1)[1:]
    noise = np.random.default_rng(0).normal(0, 0.2, count)
    return np.column_stack([SLOWER * t, how_hot(t, *arguments, **more) + noise])


def costs(*arguments, repeat, **more):
    """The seconds of a plain call, a range, one reading and 5,000."""
    works = [
        partial(how_long, *arguments, **more),
        partial(likely_range, how_long, *arguments, **more),
    ]
    for count in (1, 5000):
        works.append(
            partial(learnt, *arguments, readings=log_of(count, *arguments, **more), **more)
        )
    return side_by_side(*works, repeat=repeat)


def seeded_costs():
    for seed in range(SEEDS):
        thing, share = random_thing(seed)
        call = partial(how_long, target := target_of(thing, share), **thing)
        yield (
            min(seconds(call, 1), seconds(call, 1)),
            seconds(partial(likely_range, how_long, target, **thing), 1),
        )


def run():
    for name, arguments in CASES.items():
        plain, *others = costs(*arguments, repeat=5)
        for work, cost, goal in zip(
            ("A range", "One reading", "5,000 readings"), others, (20, 60, 100), strict=True
        ):
            figure = f"{cost / plain:.0f}× ({duration(cost)} against {duration(plain)})"
            yield report(f"{work} of {name}", figure, f"≤ {goal}×", cost <= goal * plain)
    plain, ranged = np.transpose(list(seeded_costs()))
    ratios = ranged / plain
    figure = f"median {np.median(ratios):.0f}×, and over 20× in {(ratios > 20).sum()}"
    yield report(
        f"The ranges of {SEEDS} seeded things", figure, "median ≤ 20×", np.median(ratios) <= 20
    )
    yield report("The slowest of those ranges", duration(ranged.max()), "< 3 s", ranged.max() < 3)
    for work, count, is_even in (
        ("with one in ten beyond its bounds", 0, False),
        ("evenly within its bounds", 0, True),
        ("evenly, after one noisy reading", 1, True),
        ("evenly, after 200 noisy readings", 200, True),
    ):
        draws = [draw(seed, count, is_even) for seed in range(DRAWS)]
        held, ratio = (
            np.mean([x.is_held for x in draws]),
            np.median([x.high / x.low for x in draws]),
        )
        figure = f"{held:.0%} held; median high ÷ low {ratio:.2f}"
        yield report(f"Each assumption drawn {work}", figure, "about 90%", held >= 0.85)
