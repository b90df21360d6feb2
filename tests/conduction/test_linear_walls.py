"""Constant properties: against mpmath, against the textbook bodies, and against each other."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import erf

import xlslab
from tests import wall_oracle
from tests.conduction.walls import HEADINGS, area, random_wall, thickness, under_schedules
from tests.support import SHAPES
from xlslab import wall_cycle, wall_depth, wall_flux, wall_heat, wall_temperature, wall_time

SEEDS = range(14)
TIMES = np.array([1e-7, 1e-3, 0.3, 30, 1e7])
BRICK = [(0.1, 0.84, 1700, 800)]


def close(expected, scale=None, within=1e-9):
    return pytest.approx(expected, abs=within * (scale or np.abs(expected).max()), rel=0)


def inside(wall):
    return thickness(wall) * np.linspace(0, 1, 8)[:, None]


@pytest.mark.parametrize("seed", [0, 2, 3, 5, 9, 11, 13, 17])
def test_against_laplace_inversion_in_mpmath(seed):
    wall, crossing = random_wall(seed)
    depth, which = 0.37 * thickness(wall) * (seed % 3) * 1.3, seed % 5
    rest = (wall["layers"][1:], depth, crossing * TIMES[which], 20, wall["front"], wall["back"])
    field = wall_temperature(place=inside(wall), t=crossing * TIMES, **wall)[:, which]
    expected = wall_oracle.response("T", *rest, wall["shape"], wall["bore"])
    found = wall_temperature(place=depth, t=crossing * TIMES, **wall)[which]
    assert found == close(expected, np.ptp([*field, 20]), 1e-11)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("h", [1e-6, 3, 1e5, "inf"])
def test_one_layer_is_the_textbook_body(shape, h):
    t, pos = np.logspace(-9, 7, 33), np.array([[0], [0.6], [0.999], [1]])
    wall = {"layers": [(1, 1, 1, 1)], "Ti": 20, "front": (120, h), "shape": shape, "t": t}
    rest = (2, t, 20, 120, h, 1, 1, 1)
    assert wall_temperature(place=1 - pos, **wall) == close(
        xlslab.temperature(*rest, pos, shape), 100, 1e-11
    )
    assert wall_temperature(place="mean", **wall) == close(
        xlslab.mean_temperature(*rest, shape), 100, 1e-11
    )
    assert wall_flux(place="front", **wall)[:16] == pytest.approx(
        xlslab.surface_flux(*rest, shape)[:16], 1e-9
    )
    faces = 2 if shape == "slab" else 1
    assert faces * wall_heat(place="front", **wall) == pytest.approx(
        xlslab.heat_gained(*rest, shape), 1e-7
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_splitting_a_layer_changes_nothing(seed):
    wall, crossing = random_wall(seed)
    wall = under_schedules(wall, crossing, seed)
    headings, (width, *same, contact), *others = wall["layers"]
    split = wall | {
        "layers": [headings, [0.3 * width, *same, 0], [0.7 * width, *same, contact], *others]
    }
    at = {"place": inside(wall), "t": crossing * TIMES[:4]}
    for function in (wall_temperature, wall_flux, wall_heat):
        assert function(**at, **split) == close(function(**at, **wall))


@pytest.mark.parametrize("seed", SEEDS)
def test_turning_a_plane_wall_round_mirrors_it(seed):
    wall, crossing = random_wall(seed)
    wall |= {"shape": "slab", "bore": 0}
    rows = wall["layers"][:0:-1]
    contacts = [row[5] for row in rows[1:]] + [0]
    layers = [HEADINGS, *([*row[:5], contact] for row, contact in zip(rows, contacts, strict=True))]
    turned = wall | {"layers": layers, "front": wall["back"], "back": wall["front"]}
    depth, t = inside(wall), crossing * TIMES[1:4]
    for function, sign in ((wall_temperature, 1), (wall_flux, -1)):
        mirrored = sign * function(place=thickness(wall) - depth, t=t, **turned)
        assert mirrored == close(function(place=depth, t=t, **wall))


@pytest.mark.parametrize("seed", SEEDS)
def test_heat_in_plus_heat_generated_is_heat_stored(seed):
    wall, crossing = random_wall(seed)
    wall, t = under_schedules(wall, crossing, seed), crossing * np.array([0, 0.01, 1.7, 20])
    entered, left = wall_heat(place=[["front"], ["back"]], t=t, **wall)
    depth, generated, stored = 0, 0, 0
    for number, (width, _, rho, cp, generation, _) in enumerate(wall["layers"][1:], 1):
        volume = quad(lambda x: area(wall, x), depth, depth + width)[0]
        mean = wall_temperature(place=f"mean of {number}", t=t, **wall)
        stored += rho * cp * volume * (mean - mean[0])
        generated += generation * volume * t
        depth += width
    assert entered - left + generated == close(stored, np.abs([entered, left, stored]).max())


@pytest.mark.parametrize("seed", SEEDS)
def test_the_steady_state_is_the_limit_and_stays(seed):
    wall, crossing = random_wall(seed)
    places = [[depth] for depth in inside(wall).ravel()] + [["mean"]]
    steady = wall_temperature(place=places, t="inf", **wall)
    assert wall_temperature(place=places, t=1e12 * crossing, **wall) == close(steady)
    assert wall_temperature(place=places, t=crossing, **wall | {"Ti": "steady"}) == close(steady)


@pytest.mark.parametrize("h", [25, "inf"])
@pytest.mark.parametrize("what", ["T", "flux", "heat"])
def test_a_schedule_is_a_sum_of_ramps_and_steps(what, h):
    function = {"T": wall_temperature, "flux": wall_flux, "heat": wall_heat}[what]
    layers, curves = (
        [(1e-5, 200, 2700, 900), *BRICK],
        {"time": [0, 600, 900, 900], "air": [0, 300, 300, 50]},
    )

    def unit(t, ramp):
        return (
            wall_oracle.response(what, layers, 0, t, 0, (1, h), (0, 8), ramp=ramp) if t > 0 else 0
        )

    times = [400, 900, 900.001, 5000]
    expected = [
        0.5 * (unit(t, True) - unit(t - 600, True)) - 250 * unit(t - 900, False) for t in times
    ]
    found = function(layers, "front", times, 0, ("air", h), (0, 8), curves=curves)
    assert found == pytest.approx(expected, rel=1e-8)


def test_a_millisecond_pulse_after_a_day():
    curves = {"time": [86400, 86400, 86400 + 2**-10, 86400 + 2**-10], "laser": [0, 1e7, 1e7, 0]}
    wait, solid = np.array([2**-11, 2**-9, 1, 100]), (45, 7800, 460)
    rise = xlslab.semi_infinite_flux_temperature(
        0, np.maximum([wait, wait - 2**-10], 0), 0, 1e7, *solid
    )
    found = wall_temperature([("inf", *solid)], 0, 86400 + wait, 0, (0, 0, "laser"), curves=curves)
    assert found == close(rise[0] - rise[1])


@pytest.mark.parametrize("shape", SHAPES)
def test_one_stage_starts_the_next(shape):
    wall = {"layers": BRICK, "front": (300, 40), "shape": shape}
    depth = np.linspace(0, 0.1, 801)
    profile = np.column_stack([depth, wall_temperature(place=depth, t=2000, Ti=20, **wall)])
    places = [0, 0.03, "back", "mean"]
    expected = wall_temperature(place=places, t=3000, Ti=20, **wall)
    # Straight lines between the profile's rows err by this much.
    assert wall_temperature(place=places, t=1000, Ti=profile, **wall) == close(expected, 280, 1e-6)


def test_a_step_in_the_profile_spreads_as_the_error_function():
    x, t = np.linspace(0.4, 0.6, 9)[:, None], np.array([1e-6, 1e-3])
    found = wall_temperature([("inf", 1, 1, 1)], x, t, [(0.5, 100), (0.5, 0)], "insulated")
    assert found == close(50 - 50 * erf((x - 0.5) / (2 * np.sqrt(t))), 100)


def test_a_periodic_start_is_where_repeating_leads():
    hours, air = np.array([0, 6, 15, 15, 24]), [15, 12, 35, 25, 20]
    repeated = {"time (h)": np.ravel(hours + 24 * np.arange(12)[:, None]), "air": air * 12}
    wall, t = {"layers": BRICK, "front": ("air", 25), "back": (20, 8)}, 3600 * np.arange(0, 40, 3)
    for function in (wall_temperature, wall_flux, wall_heat):
        late = function(place=0.02, t=t + 864000, Ti=20, curves=repeated, **wall)
        found = function(
            place=0.02, t=t, Ti="periodic", curves={"time (h)": hours, "air": air}, **wall
        )
        assert found == close(late - late[0] * (function is wall_heat))


def test_a_closed_body_ends_at_its_mean():
    wall = {"layers": [(0.1, 1, 1000, 1000), (0.1, 1, 3000, 1000)], "front": "insulated"}
    wall |= {"Ti": [(0.1, 100), (0.1, 20)], "t": "inf"}
    assert wall_temperature(place=[0, 0.2], **wall) == close([40, 40])
    assert wall_heat(place=0.1, **wall) == pytest.approx(0.1 * 1e6 * 60)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_inverse_functions_give_the_first_crossing(seed):
    wall, crossing = random_wall(seed)
    wall = under_schedules(wall, crossing, seed) if seed % 2 else wall
    depth, t = 0.31 * thickness(wall), 0.6 * crossing
    target = wall_temperature(place=depth, t=t, **wall)
    first, least = wall_time(target, place=depth, **wall), wall_depth(target, t=t, **wall)
    assert first <= t * (1 + 1e-6) and least <= depth * (1 + 1e-6)
    assert wall_temperature(place=depth, t=first, **wall) == close(target)
    fractions = np.linspace(0, 1, 100)[:-1]
    for miss in (
        wall_temperature(place=depth, t=first * fractions, **wall) - target,
        wall_temperature(place=least * fractions, t=t, **wall) - target,
    ):
        assert (miss >= 0).all() or (miss <= 0).all()


def test_a_target_just_under_a_peak_is_found_and_one_just_over_is_not():
    wall = {"layers": BRICK, "place": 0.03, "Ti": 20, "front": ("air", 50), "back": (20, 8)}
    wall["curves"] = {"time": [600, 600], "air": [500, 20]}
    t = np.linspace(600, 3000, 24001)
    history = wall_temperature(t=t, **wall)
    assert wall_time(history.max() - 1e-4, **wall) == pytest.approx(
        t[(history > history.max() - 1e-4).argmax()], abs=0.1
    )
    with pytest.raises(xlslab.NoSolution, match=f"between 20 and {history.max():.6g}"):
        wall_time(history.max() + 1e-4, **wall)


@pytest.mark.parametrize(
    ("target", "place", "h"), [(120, "back", 25), (70, "front", "inf"), (10, 0, 25)]
)
def test_a_temperature_that_is_only_approached_or_jumped_over_has_no_time(target, place, h):
    with pytest.raises(xlslab.NoSolution, match="no time gives"):
        wall_time(target, BRICK, place, 20, (120, h))


def test_a_held_face_reaches_the_top_of_its_ramp():
    curves = {"time": [0, 100], "air": [20, 120]}
    assert wall_time([20, 70, 120], BRICK, 0, 20, ("air", "inf"), curves=curves) == close(
        [0, 50, 100]
    )


def test_a_depth_on_a_contact_is_its_front_side():
    layers = [HEADINGS, (0.1, 1, 1, 1, 0, 0), (0.2, 1, 1, 1, 0, 0.4), (0.3, 1, 1, 1, 0, 0)]
    wall = {"layers": layers, "t": "inf", "Ti": 0, "front": (100, "inf"), "back": (0, "inf")}
    assert wall_temperature(place=[0.3, "back of 2", "front of 3"], **wall) == close([70, 70, 30])
    assert wall_depth([50, 20, 0], **wall) == close([0.3, 0.4, 0.6])


def test_the_cycle_of_a_deep_body_and_of_a_turned_wall():
    reach, results = np.sqrt(86400 / 2e6 / np.pi), ["swing", "delay", "front admittance", "U"]
    expected = [np.exp(-0.2 / reach), 0.2 / reach / (2 * np.pi) * 86400, 2**0.5 / reach, 0]
    assert wall_cycle(results, [("inf", 1, 2000, 1000)], "inf", 0, 0, 0.2) == pytest.approx(
        expected
    )
    layers = [*BRICK, (0.05, 0.04, 30, 1400)]
    assert wall_cycle(
        ["front admittance", "front capacity", "lag"], layers, 25, 8
    ) == pytest.approx(wall_cycle(["admittance", "capacity", "lag"], layers[::-1], 8, 25))
