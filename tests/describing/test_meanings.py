"""People's own words give the value that they meant, or a doubt that says what to type."""

import re

import numpy as np
import pytest

import xlslab
from tests.support import bounded, sampled
from xlslab import check, how_hot, how_long, wall_cycle, wall_time
from xlslab import convection_coefficient as hconv
from xlslab.hosts.headless.single import evaluate

CURES = {
    "bird in a tray": "leave the tray out",
    "block of one size": '"cube"',
    "point in a number": "write 1500",
    "ounces in a cup": '"fl oz"',
    "two finishes": '"polished" contradicts "painted"',
    "no scale": '"225 °F"',
    "frozen, but at 4 °C": 'said to be "frozen"',
    "fibreglass sheet": '"GRP"',
    "neoprene sleeve": '"neoprene foam"',
    "any soup": '"thin soup" or "thick soup"',
    "a table of h": "looks like a table",
    "a logged ambient": "its own Tinf from the very start",
}
CALL = {"target": 40, "material": "beef", "thing": "1 kg", "Ti": 70, "Tinf": None}
CALL |= {"surroundings": "room"}
BRICK = [{"material": "brick", "thickness": 0.1}]


@pytest.mark.parametrize("row", bounded("words") + bounded("vocabulary"))
def test_reference_words(row):
    [[value]], doubts = evaluate(row["formula"])
    if row["case"] in CURES:
        assert row["or_doubt"] == "yes"
        assert CURES[row["case"]] in " ".join([*doubts, str(value)])
    else:
        assert float(row["low"]) <= value <= float(row["high"])


def pairs(text):
    return sampled([tuple(line.split(" = ")) for line in text.strip().splitlines()], 3)


@pytest.mark.parametrize(
    ("typed", "meant"),
    pairs("""
wire 1 m x 2 mm = cylinder 2 x 1000 mm
rod 1 m, 10 mm diameter = cylinder 10 x 1000 mm
long bar 50 x 300 mm = cylinder 50 x 300 mm
bar 70 x 110 mm (diameter x length) = cylinder 70 x 110 mm
ø50 x 300 mm bar = cylinder 50 x 300 mm
bar 20 mm dia x 1 500 mm = cylinder 20 x 1500 mm
patty 15 x 100 mm = cylinder 100 x 15 mm
patty 100 x 15 mm, lying flat = cylinder 100 x 15 mm
plate 200 mm diameter x 10 mm = cylinder 200 x 10 mm
cylinder 100 mm diameter, 20 mm thick = cylinder 100 x 20 mm
fillet 20 x 60 x 150 mm = block 60 x 150 x 20 mm
plate 5 x 200 x 300 mm, on a board = block 200 x 300 x 5 mm, on a board
plate 200 x 300 x 5 mm, on edge = block 200 x 5 x 300 mm
block 30 x 200 x 60 mm, lying = block 200 x 60 x 30 mm
box 10 cm high x 20 cm deep x 30 cm wide = block 200 x 300 x 100 mm
bar 20 x 30 x 400 mm = block 30 x 400 x 20 mm
square bar 50 x 300 mm = block 300 x 50 x 50 mm
bar 50 mm square x 300 mm = block 300 x 50 x 50 mm
square plate 100 x 10 mm = block 100 x 100 x 10 mm
flat bar 50 x 10 mm = block 50 x 10 mm
hex bar 20 mm = bar 21.0015 mm
round billet 100 x 300 mm = cylinder 100 x 300 mm
2x4 8 ft long = block 2438.4 x 89 x 38 mm
2x4 300 mm long = block 300 x 89 x 38 mm
block 2 x 4, 8 in high = block 2 x 4 x 8 in
4 x 4, 2 in thick = block 4 x 4 x 2 in
4x4 post 8 ft = block 2438.4 x 89 x 89 mm
quarter pound patty = burger 4 oz
two pound beef roast = 2 lb
large pot 8 L, open = open pot 8 L
GN1/1 x 40 mm, open = tray 500 x 295 x 40 mm, open
25 mm thick = slab 25 mm
21700 = cylinder 21 x 70 mm
AA = cylinder 14 x 50 mm
egg 45 x 57 mm = ball 48.6893 mm
approx. 2 500 g = 2500 g
2-kg boneless beef roast = 2 kg
~2 kg joint of beef = 2 kg
deep tray 300 x 500 x 60 mm, open = tray 300 x 500 x 60 mm, open
tray 40 x 300 x 500 mm, open = tray 300 x 500 x 40 mm, open
round pan 9 x 2 in, open = tray 9 x 2 in, open
square pan 8 in, 2 in deep, open = tray 8 x 8 x 2 in, open
GN 1/1 100 mm, open = tray 500 x 295 x 100 mm, open
1/2 GN pan 40 mm deep, covered = tray 295 x 235 x 40 mm, with a lid
hotel pan 14.75 L, open = tray 500 x 295 x 100 mm, open
bottle 250 x 40 mm = bottle 40 x 250 mm
pot 20 cm, with a lid = pot 200 x 120 mm, with a lid
pot with lid on a rack, 2 L = pot 2 L, with a lid, on a rack
pot 2 L, 1 mm thick, covered = pot 2 L, with a lid
half gallon jug = jug 0.5 gal
glass 250 mL = drinking glass
pint glass = beer glass 473 mL
cube 50 x 50 mm = block 50 x 50 x 50 mm
2x3 8 ft = block 2438.4 x 64 x 38 mm
4x8 sheet 20 mm = block 2440 x 1220 x 20 mm
2 in x 4 in x 8 ft = block 50.8 x 101.6 x 2438.4 mm
hex bar 20 mm AF = hex bar 20 mm
solid cylinder 30 x 60 mm = cylinder 30 x 60 mm
cylinder 30 solid x 60 mm = cylinder 30 x 60 mm
block 2 x solid 4 x 8 in = block 2 x 4 x 8 in
CR2032 = disc 20 x 3.2 mm
casserole 2 L, with a lid = ceramic pot 193.76 x 67.82 mm, 5 mm wall, with a lid
bag 1 L, 2 cm thick = plastic tub 223.61 x 223.61 x 20 mm, 0.1 mm wall
tube 60 x 5 mm, 2 m long = tube 60 OD x 50 ID x 2000 mm
tube 60 x 50 mm, 2 m long = tube 60 OD x 50 ID x 2000 mm
pipe 2 m x 60 x 5 mm = tube 60 OD x 50 ID x 2000 mm
"""),
)
def test_things(typed, meant):
    one, other = how_long(**CALL | {"thing": [typed, meant]})
    assert one == pytest.approx(other, rel=2e-4)
    assert not any("thing is" in doubt for doubt in check(how_long, **CALL | {"thing": typed}))


@pytest.mark.parametrize(
    ("typed", "meant"),
    pairs("""
moving air at 20 °C = air 2 m/s at 20 °C
room, circulating = air 2 m/s at 20 °C
windy, 5 °C = air 4 m/s at 5 °C
agitated ice water = water 0.2 m/s at 0 °C
cold running water = water 0.2 m/s at 15 °C
hot water bath at 30 °C = water 0.2 m/s at 30 °C
on the kitchen counter = still air at 20 °C
kitchen fridge, no fan = still air at 4 °C
walk-in freezer = air 1 m/s at -18 °C
freezer at minus 25 degrees C = still air at -25 °C
preheated oven (180°C / 350°F) = still air at 180 °C
fan-assisted oven, 160C = air 2 m/s at 160 °C
200C fan = air 2 m/s at 200 °C
gas 6 = still air at 400 °F
gas mark 1/2 = still air at 250 °F
oven at 200 °C, gas mark 6 = still air at 200 °C
heat treatment oven at 1 050 °C = still air at 1050 °C
room h 50% h 200% = room
bake at 350 °F = still air at 350 °F
roast in a fan oven at 180 °C = air 2 m/s at 180 °C
convection bake, 375F = air 2 m/s at 375 °F
moderate oven = still air at 180 °C
hot oven, 230 °C = still air at 230 °C
200C/180C fan/gas 6 = still air at 200 °C
oven 200C/400F (fan 180C/350F) = still air at 200 °C
oven 180C/350F fan = air 2 m/s at 180 °C
minus 80 freezer = still air at -80 °C
river at 8 °C = water 0.5 m/s at 8 °C
still air with a fan, 20 °C = still air at 20 °C
"""),
)
def test_surroundings_mean_the_same_to_things_and_to_walls(typed, meant):
    ball = (600, "oak", "ball 40 mm", 40, None)
    assert how_hot(*ball, typed) == pytest.approx(how_hot(*ball, meant))
    found, expected = hconv([typed, meant], 40, None, 0.04, "sphere")
    assert found == pytest.approx(expected)
    layers = [{"material": "oak", "thickness": 0.02}]
    wall = xlslab.wall_temperature(layers, "back", 600, 40, typed, None, "sphere")
    assert wall == pytest.approx(how_hot(*ball, meant), abs=0.005 * abs(wall - 40) + 0.1)


def test_a_share_of_h_works_everywhere():
    ball = (30, 20, 0.1, "sphere", 0.9)
    assert hconv("room, h 77.5%", *ball) == pytest.approx(0.775 * hconv("room", *ball))
    copper = (50, [{"material": "dull copper", "thickness": 0.002}], "back", 300)
    usual, more = (wall_time(*copper, words, None, "sphere") for words in ("room", "room h 125%"))
    assert usual / more == pytest.approx(1.25, rel=1e-3)
    scaled, plain = how_long(**CALL | {"Tinf": 20, "surroundings": ["10, h 120%", "12, h 100%"]})
    assert scaled == plain == pytest.approx(how_long(**CALL | {"Tinf": 20, "surroundings": 12}))


def test_words_in_a_cycle_give_iso_6946s_resistances():
    bare = 1 / wall_cycle("U", BRICK, "inf", "inf")
    films = [1 / wall_cycle("U", BRICK, words, "inf") - bare for words in ("outdoors", "indoors")]
    assert films == pytest.approx([0.04, 0.13], rel=0.03)
    assert "h_back is 7.9 W/m²K" in xlslab.explain(wall_cycle, "U", BRICK, 25, "indoors")
    assert xlslab.solve("h_back", 3, wall_cycle, "U", BRICK, 25, 8) == pytest.approx(
        1 / (1 / 3 - bare - 0.04)
    )
    good, bad = evaluate('=WALLCYCLE("U",{0.1,1,2000,900},25,{"indoors","stil air"})')[0][0]
    assert (good, bad.code) == (pytest.approx(1 / 0.27, rel=0.02), "#VALUE!")


@pytest.mark.parametrize(
    ("typed", "meant"),
    pairs("""
Aluminum Foil = 0.02 mm bright aluminium
wrapped in 2 towels = 10 mm cloth
20 mm towel = 20 mm cloth
a cool box = 25 mm EPS
Stone wool, hot, 2 in thick = 50.8 mm Stone wool, hot
steel 316 100 mm = 100 mm stainless steel 316
mineral wool, 50 mm = 50 mm mineral wool
5 mm thick soup = 5 mm stew
packed snow, 5 mm = 5 mm compacted snow
440C stainless 2 mm = 2 mm stainless steel 440C
2 layers of 10 mm cork = 20 mm cork
towel over foil = foil and a towel
foil under a towel = foil and a towel
cool box with 2 towels = 10 mm cloth and 25 mm EPS
cool box, 500 g ice at -5 °C = 500 g ice at -5 °C and 25 mm EPS
500 g ice in a cool box = 500 g ice at -1 °C and 25 mm EPS
cool box wrapped in a blanket = 25 mm EPS and 10 mm cloth
2 x 250 g gel packs at -18 °C = 500 g gel pack at -18 °C
"""),
)
def test_wraps(typed, meant):
    one, other = how_long(**CALL | {"wrap": [typed, meant]})
    assert one == pytest.approx(other)


def test_layers_of_a_wrap_are_named_from_the_inside():
    table = [["material", "thickness"], ["bright aluminium", 2e-5], ["cloth", 0.005]]
    found = how_long(**CALL | {"wrap": "a towel and foil"})
    assert found == pytest.approx(how_long(**CALL | {"wrap": table}))


@pytest.mark.parametrize(
    "typed", ["1100, 1050, 2024", "1100; 1 050; 2024", "cp=2024 k=1100 rho=1.05 g/cm3"]
)
def test_numbers_that_are_also_grades(typed):
    assert how_long(40, typed, "ball 5 cm", 70, 20, 9) == how_long(
        40, (1100, 1050, 2024), "ball 5 cm", 70, 20, 9
    )


@pytest.mark.parametrize(
    ("change", "doubt"),
    [
        ({"thing": "bar 30 x 20 mm"}, "30 mm across and 20 mm long"),
        ({"thing": "rod 6 ft"}, "endless and 1.83 m across"),
        ({"thing": "can 115 x 66 mm"}, "115 mm across and 66 mm long"),
        ({"thing": "cylinder 70 110 mm"}, "separate sizes"),
        ({"thing": "bar 4140 50 mm"}, "separate sizes"),
        ({"thing": "2 x 4 x 8 ft"}, '"2" as 610 mm and "4" as 1.22 m'),
        ({"thing": "timber 47 x 100 x 2.4 m"}, "give each size its unit"),
        ({"thing": "sheet 4x8, 2 mm thick"}, "give each size its unit"),
        ({"thing": "3x6 plate 1/4 in"}, "give each size its unit"),
        ({"thing": "two 1 in steaks"}, "one of the 2"),
        ({"thing": "2 upright cylinders 30 x 60 mm"}, "one of the 2"),
        ({"thing": "2 hollow cylinders 60 x 40 x 30 mm"}, "one of the 2"),
        ({"thing": "solid tube 60 x 5 mm"}, '"solid" has no effect'),
        ({"surroundings": "hot air 2 m/s at 25 °C"}, 'odd for "hot"'),
        ({"thing": "stuffed roast 2 kg"}, "add the stuffing to its mass"),
        ({"material": "brisket"}, '"brisket" is usually flat'),
        ({"material": "pork", "thing": "rack of ribs, 1 kg"}, "add its thickness"),
        ({"material": "water", "thing": "frozen bottle 1 L"}, 'said to be "frozen"'),
        ({"wrap": "20 mm EPS and 500 g ice at -5 °C"}, "ice lies outside its EPS"),
        ({"wrap": "500 g gel pack"}, "has no Ti"),
        ({"surroundings": "still air with a fan, 20 °C"}, '"fan" contradicts "still"'),
        ({"surroundings": "oven 200C/180C fan", "target": 80}, '"fan oven at 180C"'),
        ({"surroundings": "ice bath, stirred occasionally"}, "taken as all the time"),
        ({"surroundings": "room, on a wire rack"}, '"on a rack" in thing'),
        ({"thing": "plate 5 x 200 x 300 mm"}, "stands on its edge"),
        ({"thing": "steak 12 cm wide"}, "endless slab, 120 mm thick"),
        ({"thing": "6 x 330 mL cans"}, "one of the 6"),
        ({"thing": "6 330 mL cans"}, "one of the 6"),
        ({"thing": "2 kg roast in a roasting tin"}, "that it lies in is left out"),
        ({"thing": "tall glass"}, '"tall" has no effect'),
        ({"thing": "ball 5 cm, upright"}, '"upright" has no effect'),
        ({"thing": "2 kg brisket"}, 'material is "Beef, lean", and that is what counts'),
        ({"thing": "frozen steak 20 mm"}, 'said to be "frozen"'),
        ({"thing": "painted can", "wrap": "foil"}, "finish has no effect"),
        ({"material": "ice"}, 'said to be "ice"'),
        ({"material": "copper alloy"}, "pure metal"),
        ({"material": "mash"}, '"brewing mash"'),
        ({"material": "glycol"}, '"pure glycol"'),
        ({"material": "soil"}, '"ground" or "dry soil"'),
        ({"wrap": "10 mm polyethylene"}, '"PE foam"'),
        ({"surroundings": "warm room"}, '"warm" is taken as 20 °C'),
        ({"surroundings": "cold air 2 m/s at 35 °C"}, 'odd for "cold"'),
        ({"surroundings": "fridge at 38"}, '"38 °F"'),
        ({"surroundings": "room, 2 m high"}, '"high" has no effect'),
        ({"surroundings": "room, facing up"}, '"facing up" has no effect'),
        ({"surroundings": "room, 80% humidity", "material": "oak"}, "humidity has no effect"),
        ({"surroundings": "agitated oil quench at 30 °C"}, '"agitated" has no effect'),
    ],
    ids=str,
)
def test_words_that_may_mean_something_else_are_doubted(change, doubt):
    assert how_long(**CALL | change) > 0
    assert doubt in " ".join(check(how_long, **CALL | change))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"surroundings": "oven 350"}, 'write it like "oven at 350 °F" or "oven at 350 °C"'),
        ({"surroundings": "oven 200C/180C"}, '"180C" contradicts "200C"'),
        ({"surroundings": "oven 200C/100C fan"}, '"100C" contradicts "200C"'),
        ({"surroundings": "oil bath at 120 °C"}, "give h as a number"),
        ({"surroundings": "room, 80%"}, "does not say of what"),
        ({"surroundings": "microwave"}, "give that as power"),
        ({"surroundings": "igloo"}, '"igloo" is not a known word; xlslab words'),
        ({"surroundings": "oven at 600 °F", "Tinf": 300}, "has 315.556 °C"),
        ({"thing": "12-14 lb"}, '"12-14 lb" is a range'),
        ({"thing": "rod 10-12 mm"}, "is a range"),
        ({"thing": "glass plastic bottle"}, '"plastic" contradicts "glass"'),
        ({"thing": "half full can"}, "give the volume or the depth"),
        ({"thing": "gizmo 2 kg"}, '"gizmo" is not a known word; xlslab words'),
        ({"thing": "painted ball 5 cm"}, "only a metal or a container has a finish"),
        ({"wrap": "a wet towel"}, 'add "wet" to the surroundings'),
        ({"thing": "post ball 5 cm"}, "two shapes"),
        ({"wrap": "foil and a gizmo"}, '"gizmo" is not a known wrap'),
        ({"wrap": "cooler with ice packs"}, '"ice packs" needs a thickness or a mass'),
        ({"wrap": "100 x 50 mm EPS"}, "a layer has one size"),
        ({"surroundings": "fan oven 200C/180C fan"}, '"180C" contradicts "200C"'),
        ({"thing": "hollow solid bar 60 x 5 mm"}, '"solid" contradicts "hollow"'),
        ({"wrap": "0 towels"}, "is not a count"),
        ({"wrap": "towle"}, 'did you mean "towel"'),
    ],
    ids=str,
)
def test_refusals(change, message):
    with pytest.raises(xlslab.InputError, match=re.escape(message)):
        how_long(**CALL | change)


@pytest.mark.parametrize("T", ["600 °F", "1000 °F", "-100 °F", "301.3 K"])
def test_no_message_shows_the_digits_that_a_unit_adds(T):
    messages = [
        *check(how_long, T, "beef", "1 kg", 4, T, "fridge"),
        *check(how_long, T, "beef", "1 kg", 4, None, "fridge"),
        *check(how_long, 5, "beef", "1 kg", 4, T, "ice bath"),
        *check(wall_time, T, BRICK, "13.37 ft", 4, (T, "freezer at 1 °F")),
        *check(wall_time, T, BRICK, 0, 4, (5, 9)),
    ]
    assert len(messages) >= 5
    assert not re.search(r"\d{8}", " ".join(messages).replace(".", ""))


def test_a_metal_wall_takes_the_finish_that_a_thing_does():
    for Tinf, emissivity in ((300, 0.3), (900, 0.8)):
        steel = (100, [{"material": "steel", "thickness": 0.01}], "back", 20)
        taken, typed = ((*steel, (Tinf, "oven", 0, x), None, "sphere") for x in (None, emissivity))
        assert wall_time(*taken) == wall_time(*typed)
        assert f"emissivity of {emissivity}" in " ".join(check(wall_time, *taken))


def test_a_range_of_cases_is_not_taken_for_a_log():
    t, ball = np.array([600, 1200, 1800]), ("oak", "ball 5 cm", 20)
    assert check(how_hot, t, *ball, [[0], [5], [9]], 10) == []
    assert check(how_hot, t, "oak", ["ball 5 cm", "1 kg", "2 kg"], 20, [0, 5, 9], 10) == []
    assert "from the very start" in check(how_hot, t, *ball, [0, 5, 9], 10)[0]
