"""Tops above a bath, films, dew, steel that is quenched, and defaults that do not jump."""

import re

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from CoolProp.HumidAirProp import HAPropsSI

import xlslab
from tests.support import slow, sweep
from tests.things.things import random_thing
from xlslab import check, explain, how_hot, how_long, thing_coefficient, wall_time

FOOD = {"k": 0.5, "rho": 1050, "cp": 3600}
AUSTENITE = 27.3, 7850, 650
ABOVE = "Its top is above that"


def stages(*rows):
    return [["surroundings", "Tinf", "for"], *rows]


@pytest.mark.parametrize(
    ("thing", "is_above"),
    [
        *(
            (x, True)
            for x in (
                "open can",
                "jar, partly submerged",
                "mug",
                "mug, with a lid",
                "pot 5 L, with a lid",
            )
        ),
        *((x, True) for x in ("bucket 9 L, closed", "hotel pan, with a lid", "tub 2 L")),
        *((x, False) for x in ("can", "bottle", "jar", "1 kg", "pot 5 L, closed, submerged")),
    ],
)
@pytest.mark.parametrize("bath", ["ice bath", "boiling water", "water 1 m/s at 5 °C"])
def test_which_tops_are_above_a_bath(thing, is_above, bath):
    assert (ABOVE in explain(how_hot, 0, FOOD, thing, 50, None, bath)) == is_above


@pytest.mark.parametrize("around", ["steam", "fridge", 200])
def test_no_top_is_above_steam_air_or_a_number(around):
    assert ABOVE not in explain(how_hot, 0, FOOD, "open pot 5 L", 50, 90, around)


def test_the_middle_of_a_wide_open_tray_is_a_wall_between_a_bath_and_a_room():
    layers = [FOOD | {"thickness": 0.04}, {"material": "stainless steel", "thickness": 0.0008}]
    room, bath = (20, "still air, facing up, 3 m wide", 0, 0.9), (100, 2500)
    expected = wall_time(50, layers, np.linspace(0, 0.04, 9), 30, room, bath).max()
    found = how_long(50, FOOD, "open tray 3000 x 3000 x 40 mm", 30, 100, "boiling water")
    assert found == pytest.approx(expected, rel=0.01)


def test_the_core_of_a_tray_is_its_coldest_point_in_an_oven_and_its_hottest_in_a_bath():
    cycle = stages(("oven", 180, 3000), ("ice bath", "", ""))
    T = how_hot(
        [[3000], [6000], ["inf"]], "stew", "open tray 2 L", 5, None, cycle, ["core", "mean"]
    )
    assert np.sign(T[:, 0] - T[:, 1]).tolist() == [-1, 1, 1]


def test_a_target_that_a_top_in_the_air_prevents_says_so():
    with pytest.raises(xlslab.NoSolution, match="top is in the air"):
        how_long(1, "stew", "open tray 300 x 500 x 60 mm", 57, None, "ice bath")


@pytest.mark.parametrize(("liquid", "thing"), [("olive oil", "bottle 836 mL"), ("water", "can")])
def test_no_ice_is_said_to_form_on_what_ends_at_an_ice_baths_temperature(liquid, thing):
    assert not any(
        "ice would" in x for x in check(how_hot, "inf", liquid, thing, 37, 0, "ice bath")
    )


def test_an_open_container_cannot_be_submerged():
    with pytest.raises(ValueError, match="cannot be submerged"):
        how_long(21, "stew", "open pot 5 L, submerged", 57, None, "ice bath")


@pytest.mark.parametrize(
    ("wrap", "covers"),
    [("foil", True), ("bag", True), ("cling film and 50 mm EPS", True), ("50 mm EPS", False)],
)
def test_a_film_covers_an_open_top_and_insulation_does_not(wrap, covers):
    said = explain(how_hot, 3600, "broth", "open pot 5 L", 80, None, "room", None, wrap)
    assert ("covers the top" in said, "evaporates" in said) == (covers, not covers)


def test_a_stirred_vessel_has_the_film_of_chilton_drew_and_jebens():
    k, rho, cp, mu = (PropsSI(key, "T", 323, "P", 1e5, "Water") for key in "LDCV")
    turns = 0.5 / (np.pi * 0.15)  # a paddle half as wide as the vessel, with its tip at 0.5 m/s
    inside = 0.36 * (rho * turns * 0.15**2 / mu) ** (2 / 3) * (mu * cp / k) ** (1 / 3) * k / 0.3
    h = 1 / (1 / inside + 1 / 2500)
    expected = xlslab.lumped_time(42, 0.3 / 6, 38, 60, h, 997, 4179)
    around = "oil quench, h 500%"  # 2,500 W/m²K on a cool face
    found = how_long(42, "water", "ball 300 mm, stirred", 38, 60, around)
    assert found == pytest.approx(expected, rel=0.03)


def test_with_a_number_for_h_stirred_contents_have_no_film():
    lumped = xlslab.lumped_time(40, 0.1 / 6, 80, 20, 500, 1050, 3600)
    assert how_long(40, FOOD, "ball 100 mm, stirred", 80, 20, 500) == pytest.approx(
        lumped, rel=1e-3
    )


@pytest.mark.parametrize("liquid", ["glycerin", "engine oil", "water"])
@pytest.mark.parametrize("thing", ["can 4 x 40 mm", "vial 1 mL", "can 100 x 3 mm, unopened"])
def test_no_film_passes_less_than_conduction(liquid, thing):
    things = [thing, f"{thing}, stirred", f"{thing}, unstirred"]
    free, stirred, still = how_long(29.9, liquid, things, 25, 30, "water bath")
    assert stirred <= 1.001 * free <= 1.01 * still


def test_dew_forms_below_the_dew_point_and_not_above_it():
    point = HAPropsSI("Tdp", "T", 303.15, "P", 101325, "R", 0.8) - 273.15
    rooms = ["room, 80% humidity", "room, dry"]
    below, above = (
        how_long(Ti + 1, "copper", "ball 30 mm", Ti, 30, rooms) for Ti in (10, point + 0.1)
    )
    assert below[0] < 0.5 * below[1]
    assert above[0] == pytest.approx(above[1], rel=0.01)
    assert "Dew forms" in explain(how_long, 11, "copper", "ball 30 mm", 10, 30, rooms[0])


def test_dew_forms_on_a_wrap_and_on_bare_food_at_the_full_rate():
    for material, wrap in (("beef", ""), (FOOD, "foil")):
        rooms = ["room, 90% humidity", "room, 90% humidity, wet"]
        usual, wet = how_hot(600, material, "ball 80 mm", 2, 30, rooms, "mean", wrap)
        assert usual == pytest.approx(wet, abs=0.01)


def test_the_h_of_a_tray_in_a_bath_is_the_baths():
    assert (
        thing_coefficient(600, "broth", "open tray 300 x 500 x 60 mm", 57, None, "ice bath") > 100
    )


@pytest.mark.parametrize("steel", ["steel", "4140", "1095"])
def test_steel_that_is_quenched_is_austenite(steel):
    expected = xlslab.time_to_temperature(300, 0.03, 850, 20, 5000, *AUSTENITE, shape="sphere")
    assert how_long(300, steel, "ball 30 mm", 850, 20, "water quench") == pytest.approx(
        expected, rel=0.005
    )
    said = explain(how_long, 300, steel, "ball 30 mm", 850, 20, "water quench")
    assert all(x in said for x in ("austenite", "structural steel's", "steel balls at 720 °C"))


def test_steel_has_its_peak_as_it_heats_and_none_as_it_is_then_quenched():
    layers = [{"material": "EN 1993 steel", "thickness": 0.015}]
    heating = wall_time(800, layers, "back", 20, (850, 200), None, "sphere")
    cooling = xlslab.time_to_temperature(300, 0.03, 850, 20, 1000, *AUSTENITE, shape="sphere")
    cycle = stages((200, 850, 3000), (1000, 20, 1000), (200, 850, ""))
    up, down = how_long([800, "falls to 300"], "steel", "ball 30 mm", 20, None, cycle)
    assert [up, down - 3000] == pytest.approx([heating, cooling], rel=0.01)
    again = how_hot(4000 + heating, "steel", "ball 30 mm", 20, None, cycle)
    assert again == pytest.approx(800, abs=1)


def test_steel_that_cools_slowly_or_is_named_by_its_standard_keeps_its_peak():
    layers = [{"material": "EN 1993 steel", "thickness": 0.015}]
    for steel, h in (("steel", 1), ("EN 1993 steel", 1000)):
        expected = wall_time(600, layers, "back", 850, (20, h), None, "sphere")
        assert how_long(600, steel, "ball 30 mm", 850, 20, h) == pytest.approx(expected, rel=0.01)
    assert "is for heating" in check(how_long, 600, "EN 1993 steel", "ball 30 mm", 850, 20, 1000)[0]


def test_a_water_quench_of_a_cool_thing_is_doubted():
    assert "red-hot" in check(how_long, 30, "potato", "ball 50 mm", 90, None, "water quench")[0]


def test_an_oven_can_be_solved_for_where_the_rows_pass_into_each_other():
    call = 300, "oxidised steel", "bar 50 x 300 mm", 20
    times = how_long(*call, np.arange(320, 700, 20), "oven")
    assert (np.diff(times) < 0).all()
    wanted = (times[1] + times[2]) / 2
    assert 340 < xlslab.solve("Tinf", wanted, how_long, *call, 400, "oven") < 360


def sentences(call):
    """What an explanation says, but for its numbers."""
    return re.sub(r"[-−]?[\d,.]*\d", "", explain(how_hot, **call))


@pytest.mark.parametrize("seed", sweep(3, 90))
def test_no_jump_in_size_ti_or_tinf_goes_unnamed(seed):
    """Close in on the steepest part of a sweep. A smooth change then fades, and a jump does not."""
    rng, thing = np.random.default_rng(seed), random_thing(seed // 3)[0]
    shape = str(
        rng.choice(["ball {} mm", "cylinder {} x 90 mm", "can {} x 90 mm", "mug {} x 90 mm"])
    )
    metal = "steel" in thing["material"] or thing["material"].startswith(("dull", "bright"))
    shape = "cylinder {} x 90 mm" if metal else shape
    low, high = (20, 950) if metal else (1, 95)
    values = {
        "size": 10 ** rng.uniform(1.3, 2),
        "Ti": rng.uniform(low, high),
        "Tinf": rng.uniform(low, high),
    }
    around = str(rng.choice(["still air", "air 3 m/s"] + ["water 0.2 m/s"] * (not metal)))
    material, wrap = (
        thing["material"].replace("oxidised ", "").replace("ice", "beef"),
        rng.choice(["", "", "foil", "towel"]),
    )
    moved, t = list(values)[seed % 3], 10 ** rng.uniform(2, 3.3)

    def call(x):
        size, Ti, Tinf = (values | {moved: x}).values()
        return {
            "t": t,
            "material": material,
            "thing": shape.format(size),
            "Ti": Ti,
            "Tinf": Tinf,
        } | {"surroundings": around, "place": "mean", "wrap": wrap}

    ends, span = (10, 150) if moved == "size" else (low, high), high - low
    for count in (17, 5, 5, 5):
        x = np.linspace(*ends, count)
        T = np.array([how_hot(**call(own)) for own in x])
        steps = np.diff(T)
        worst = abs(steps - np.median(steps)).argmax()
        ends = x[worst : worst + 2]
    is_smooth = abs(steps[worst]) < 0.005 * span
    assert is_smooth or sentences(call(ends[0])) != sentences(call(ends[1]))


@pytest.mark.parametrize(
    ("material", "thing", "place", "cycles"),
    [
        slow("beef", "block 150 x 350 x 500 mm", "mean", 100),
        slow("concrete", "ball 2 m", "core", 500),
    ],
)
def test_repeats_are_followed_for_as_many_cycles_as_the_manual_says(material, thing, place, cycles):
    cycle = stages((10, -30, 60), (10, -10, 60), ("repeat", "", ""))
    with pytest.raises(xlslab.NoSolution, match="have repeated") as refusal:
        how_long(-15, material, thing, 5, None, cycle, place)
    count = re.search(r"repeated ([\d,]+)", str(refusal.value))[1]
    assert cycles <= int(count.replace(",", "")) < 4 * cycles
