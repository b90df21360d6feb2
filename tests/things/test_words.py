"""What people type for a thing, and what is refused, doubted or explained."""

import math

import numpy as np
import pytest

import xlslab
from tests.support import ROOT
from tests.things import reality
from xlslab import check, explain, how_hot, how_long
from xlslab.hosts.headless.single import evaluate

FOOD = (0.45, 1000, 3500)
CAN = {"target": 5, "material": "beer", "thing": "can", "Ti": 22, "Tinf": None}
CAN |= {"surroundings": "freezer"}
ROAST = {"target": 60, "material": "beef", "thing": "2 kg", "Ti": 5, "Tinf": 170}
ROAST |= {"surroundings": "oven"}
SIDE = (4e-3 / math.pi / 2) ** (1 / 3)


def stages(*rows, headings=("surroundings", "Tinf", "for", "until", "power")):
    return {"Tinf": None, "surroundings": [headings, *rows]}


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Cylinder 7cm×11cm", "cylinder 70 x 110 mm"),
        ("rod 70x110mm", "cylinder 70 x 110 mm"),
        ("bar 110 mm long, 70 mm diameter", "cylinder 70 x 110 mm"),
        ("cylinder, length 11 cm, radius 35 mm", "cylinder 70 x 110 mm"),
        ("disc 10 mm thick by 7 cm across", "cylinder 70 x 10 mm"),
        ('box 2" x 1 1/2" x 1 ft', "block 50.8 x 38.1 x 304.8 mm"),
        ("2 by 3 by 4 in", "block 50.8 x 76.2 x 101.6 mm"),
        ("bar 20 x 30 x 400 mm", "block 20 x 30 x 400 mm"),
        ("slab 20 mm thick, 10 x 30 cm, on a board", "block 100 x 300 x 20 mm, on a board"),
        ("steak 20 mm thick, 200 g", "block 100 x 100 x 20 mm"),
        ("cube 1 L", "block 100 x 100 x 100 mm"),
        ("cube 0,1 m", "block 100 x 100 x 100 mm"),
        ("1 kg", f"cylinder {SIDE} x {2 * SIDE} m"),
        ("2 lb 3.274 oz roast", f"cylinder {SIDE} x {2 * SIDE} m"),
        ("sphere 1 L", f"ball {(6e-3 / math.pi) ** (1 / 3)} m"),
        ("12 fl oz can", "can 354.882 mL"),
        ("stainless steel pot 2 L, lid on", "pot 2 L, with a lid"),
    ],
)
def test_ways_to_write_a_thing(typed, meant):
    one, other = how_long(30, FOOD, [typed, meant], 70, 20, 15)
    assert one == pytest.approx(other, rel=1e-5)


@pytest.mark.parametrize(
    ("typed", "Tinf", "meant"),
    [
        ("freezer", -18, "still air"),
        ("in the Fridge", 4, "still air"),
        ("indoors", 20, "still air"),
        ("room at 50 °F", 10, "still air"),
        ("fridge with a fan", 4, "air 2 m/s"),
        ("blast freezer, -30C", -30, "air 4 m/s"),
        ("outdoors at 0 °C", 0, "air 4 m/s"),
        ("ice water", 0, "still water"),
        ("stirred ice bath", 0, "water 0.2 m/s"),
        ("sous-vide at 25", 25, "water 0.2 m/s"),
    ],
)
def test_named_surroundings_everywhere(typed, Tinf, meant):
    thing = (30, "oak", "cylinder 50 x 80 mm", 70)
    assert how_long(*thing, None, typed) == pytest.approx(how_long(*thing, Tinf, meant))
    h = xlslab.convection_coefficient
    assert h(typed, 70, None, 0.05, "sphere") == pytest.approx(h(meant, 70, Tinf, 0.05, "sphere"))
    wall = (30, [{"material": "oak", "thickness": 0.02}], "back", 70)
    expected = xlslab.wall_time(*wall, (Tinf, meant), None, "sphere")
    assert xlslab.wall_time(*wall, typed, None, "sphere") == pytest.approx(expected)


def test_a_material_in_each_form_and_ranges_that_broadcast():
    forms = [FOOD, [[0.45], [1000], [3500]], "0.45, 1000, 3500", "k 0.45, rho 1 g/cm3, cp 3500"]
    forms += [[["cp (kJ/kgK)", "k", "rho"], [3.5, 0.45, 1000]]]
    expected = xlslab.time_to_temperature(30, 0.05, 70, 20, 15, *FOOD, 0, "sphere")
    assert [how_long(30, x, "ball 5 cm", 70, 20, 15) for x in forms] == pytest.approx(
        [expected] * 5
    )
    names, places = ["oak", "beef", "glass"], ["room", "fridge"]
    grid = how_long(30, names, "ball 5 cm", 70, None, [[place] for place in places])
    assert grid.tolist() == [
        [how_long(30, x, "ball 5 cm", 70, None, y) for x in names] for y in places
    ]
    good, bad = evaluate('=HOWLONG(30,"oak",{"ball 5 cm","bal 5 cm"},70,,"room")')[0][0]
    assert (good, bad.code) == (grid[0, 0], "#VALUE!")


def test_a_finish_is_an_emissivity_and_a_hot_metal_takes_its_hot_row():
    bar = ("bar 100 x 300 mm", 20, 850, "furnace")
    typed = how_long(840, "EN 1993 steel", *bar, emissivity=0.8)
    assert how_long(840, "oxidised steel", *bar) == how_long(840, "steel", *bar) == typed


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"thing": "cna 330 mL"}, '"cna" is not a known word'),
        ({"thing": "can of beef"}, '"beef" is "Beef, lean", but material is "Beer"'),
        ({"thing": "ball 50"}, '"50" needs a unit'),
        ({"thing": "50 mm"}, '"ball 50 mm" or "slab 50 mm"'),
        ({"thing": "billet 100 x 300 mm"}, "round or square"),
        ({"thing": "ball 1e9 m"}, "from 1 µm to 1 km"),
        ({"thing": "ball -5 mm"}, "not a size above 0"),
        ({"thing": "block 1 x 2 x 3 x 4 mm"}, "up to three sides"),
        ({"thing": "slab 2 kg"}, "needs its thickness"),
        ({"thing": "open pot 2 L with a lid"}, '"with a lid" contradicts "open"'),
        ({"thing": "ball 5 cm, on a board"}, "no flat base"),
        ({"thing": "ball 5 cm", "place": "corner"}, "this thing has none"),
        ({"thing": "bar 5 cm", "power": 5}, "is endless"),
        ({"material": (1, 2)}, "three numbers"),
        ({"material": "bere"}, "not a listed material"),
        ({"wrap": "wool"}, '"50 mm mineral wool"'),
        ({"surroundings": "frezer"}, 'did you mean "freezer"'),
        ({"surroundings": "oven"}, "has no usual temperature"),
        ({"surroundings": "freezer at -20 °C", "Tinf": 0}, "leave one of them out"),
        ({"surroundings": "dry air 2 m/s"}, "the air or the surface"),
        ({"surroundings": "quench"}, "Give h as a number"),
        ({"surroundings": [["oven", 180, "1 h"], ["room", 20, ""]]}, "needs the headings"),
        ({"target": 30}, "stays between"),
        ({"target": 4, "surroundings": "fridge"}, "only approaches 4 °C"),
        ({"target": "sinks to 4"}, '"falls to 300"'),
        ({"target": 110, "power": 500}, "boiling point"),
        (
            {
                "material": "steel",
                "thing": "1 kg",
                "Ti": 800,
                "target": 50,
                "surroundings": "ice bath",
            },
            "boils",
        ),
        (
            {
                "material": "steel",
                "thing": "1 kg",
                "Ti": 800,
                "target": 150,
                "surroundings": "steam",
            },
            "boils",
        ),
        (stages(["room", 20], ["fridge", 4]), "stage 1 never ends"),
        (stages(["room", 20, 0], ["repeat"]), "ends as soon as it begins"),
        (stages(["room", 20, 1e-3], ["fridge", 4, 1e-3], ["repeat"]), "too many to follow"),
        (stages(["room", 20, 5], headings=("surroundings", "Tinf", "untill")), 'mean "until"'),
    ],
)
def test_refusals_name_their_cause(change, message):
    with pytest.raises((xlslab.InputError, xlslab.NoSolution)) as refusal:
        how_long(**CAN | change)
    assert message in str(refusal.value)


def test_a_liquid_may_be_brought_to_the_boil_and_power_may_run_away():
    kettle = how_long(100, "water", "ball 1 L", 20, 20, 0, power=2000)
    assert kettle == pytest.approx(0.997 * 4179 * 80 / 2000, rel=1e-4)
    with pytest.raises(xlslab.NoSolution, match="never settles"):
        how_hot("inf", FOOD, "1 kg", 20, 20, 0, power=5)


@pytest.mark.parametrize(
    ("base", "mistake", "meant", "message"),
    [
        (CAN, {"Tinf": 18, "target": 20}, {"Tinf": -18}, 'odd for "freezer"'),
        (CAN, {"wrap": "200 g gel"}, {"wrap": "200 g gel at -5 °C"}, "has no Ti"),
        (ROAST, {"Tinf": 325}, {"Tinf": "325 °F"}, '"325 °F"'),
        (ROAST, {"material": (0.45, 1050, 3.5)}, {"material": FOOD}, "kJ/kgK"),
        (
            ROAST,
            {"thing": "sheet 200 x 300 mm"},
            {"thing": "sheet 200 x 300 x 9 mm"},
            "endless bar",
        ),
        (
            CAN,
            stages(["room", "", "5 h", "", 40], ["fridge"]) | {"thing": "mug"},
            {"thing": "mug"},
            "would evaporate",
        ),
        (ROAST, stages(["oven", 50, "", 60], ["room"]) | {"target": 70}, {}, "never ends"),
        (ROAST, stages(["oven", 170, "10 min"]), stages(["oven", 170, "9 h"]), "goes on for ever"),
    ],
)
def test_a_mistake_is_doubted_and_what_was_meant_is_not(base, mistake, meant, message):
    assert message in " ".join(check(how_long, **base | mistake))
    assert check(how_long, **base | meant) == []


def test_the_explanation_gives_what_was_understood_and_marks_what_was_assumed():
    process = stages(["oven", 170, "", 60], ["room"])
    arguments = ROAST | process | {"target": "falls to 40"}
    ended = how_long(**ROAST) / 60
    text = explain(how_long, **arguments)
    for part in (
        '"Beef, lean"',
        "a lying cylinder, 106 mm across and 213 mm long, of 2 kg",
        "Stage 1 is still air at 170 °C, with h ",
        f"ends at {ended:.3g} min, with the core at 60 °C",
        'Assumed: "room" is at 20 °C.',
        "Assumed: its surface evaporates at 0.1",
    ):
        assert part in text
    assert (
        "No answer: material is blank"
        in evaluate('=SLABEXPLAIN("HOWLONG",5,"","can",1,2,3)')[0][0][0]
    )
    wall = explain("WALLT", [{"material": "brick", "thickness": 0.1}], 0, 60, 5, "fridge")
    assert 'Layer 1 is 100 mm thick, of "Brick"' in wall
    assert "Bi is 2" in explain("ZETA1", 2)
    assert "The search finds size = " in explain("solve", "size", 3600, how_long, **CAN)


@pytest.mark.parametrize(
    ("unknown", "value", "argument", "form"),
    [
        ("size", 0.08, "thing", lambda x: f"cylinder {x} x {1.5 * x} m"),
        ("mass", 1.3, "thing", "{} kg".format),
        ("h", 14, "surroundings", float),
        ("speed", 1.5, "surroundings", "air {} m/s".format),
        ("wrap", 0.004, "wrap", "{} m cork".format),
        ("k", 0.6, "material", lambda x: (x, 1000, 3500)),
        ("Tinf", 150, "Tinf", float),
        ("power", 8, "power", float),
        ("emissivity", 0.4, "emissivity", float),
        ("for of 1", 1200, "surroundings", lambda x: [["surroundings", "for"], [5, x], [30, ""]]),
    ],
)
def test_each_unknown_is_solved_for_and_fitted(unknown, value, argument, form):
    thing = {"material": FOOD, "thing": "1 kg", "Ti": 5, "Tinf": 170, "surroundings": 12}
    true, guessed = (thing | {argument: form(x)} for x in (value, 0.6 * value))
    solved = xlslab.solve(unknown, how_long(60, **true), how_long, 60, **guessed)
    assert solved == pytest.approx(value, rel=0.01)
    t = np.linspace(600, 6000, 10)
    fitted = xlslab.fit(unknown, how_hot(t, **true), how_hot, t, **guessed)
    assert fitted.values[unknown] == pytest.approx(value, rel=0.01)


def test_the_page_on_reality_is_current():
    """If this fails, run: python -m tests.regenerate"""
    assert reality.measured_table() in (ROOT / "docs/reality.md").read_text("utf-8")
