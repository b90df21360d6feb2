"""Helpers that several test modules share."""

import csv
from functools import cache
from pathlib import Path

import pytest

from xlslab.calling.errors import CellError
from xlslab.templates.library import generate

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
SHAPES = ("slab", "cylinder", "sphere")
CONCRETE = (40, 200, 35, 1.37, 2000, 880)  # Ti, Tinf, h, k, rho, cp

# For each template, a change that moves its answers.
CHANGES = {
    "sweep": {"target": 125.0221601},
    "storage": {"fraction": 0.8, "h": 50},
    "insulated": {"t": 9000, "h": "inf"},
    "simulation": {"width_5": 0.45, "emissivity": 0.5},
    "calculator": {"unknown": "time", "shape": "cylinder", "material": "Stone, granite"},
    "howlong": {"material": "beef", "thing": "slab 30 mm"},
    "table": {"thing_2": "open tray 300 x 500 x 20 mm", "limit_3": "1 day"},
    "pipe": {"speed": 1, "Tinf": -20},
    "wall": {"back_Tinf": 18},
    "fire": {"t": 30},
    "fit": {"unknowns": "h, Tinf, start"},
    "charts": {"Bi": 4, "Fo": 0.05},
    "selfcheck": {},
}


def table(name):
    with (DATA / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def bounded(name):
    """Rows with a formula and its bounds, as parameters."""
    return [pytest.param(row, id=row["case"]) for row in table(name)]


def sweep(quick, whole):
    """Seeds, of which only the first few are in the README's tests."""
    return [*range(quick), *(slow(seed) for seed in range(quick, whole))]


def sampled(cases, every):
    """Cases of one kind, of which only one in `every` is in the README's tests."""
    cases = [case if isinstance(case, tuple) else (case,) for case in cases]
    return [slow(*case) if n % every else pytest.param(*case) for n, case in enumerate(cases)]


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


def as_text(inputs):
    return [(name, str(value)) for name, value in inputs.items()]


def solved(name, portable=False, **inputs):
    """A template, calculated. Tests share the commonest, so none may change it."""
    is_common = not inputs or inputs == CHANGES[name]
    return (_shared if is_common else _shared.__wrapped__)(name, tuple(as_text(inputs)), portable)


@cache
def _shared(name, inputs, portable):
    return generate(name, inputs, portable=portable)


def assert_same_results(calculation, results, tolerance=1e-9):
    """Another engine's values, by place, against the headless engine's."""
    assert calculation.results
    for place, expected in calculation.results.items():
        if isinstance(expected, CellError):
            expected = expected.code
        elif isinstance(expected, float):
            expected = pytest.approx(expected, rel=tolerance, abs=tolerance)
        assert results[place] == expected, place


def as_printed(text):
    """A figure, to within half of its last printed digit."""
    digits, _, exponent = text.upper().partition("E")
    last_place = int(exponent or 0) - len(digits.partition(".")[2])
    return pytest.approx(float(text), abs=0.501 * 10.0**last_place, rel=0)
