"""The templates that take a situation in words, and the ways in which a green answer was wrong."""

import io
import math

import openpyxl
import pytest

import xlslab
from tests import oracle
from tests.support import slow, solved
from xlslab.hosts.headless.calculation import Calculation
from xlslab.xlsx.book import Book

# NIST Special Publication 811, to its seven digits.
INCH, CONVECTION, CONDUCTIVITY, FLUX = 0.0254, 5.678263, 1.730735, 3.154591


def celsius(fahrenheit):
    return (fahrenheit - 32) / 1.8


def values(calculation, names):
    return [calculation.value(name) for name in names.split()]


def test_a_stirred_drink_with_a_given_h_is_a_lumped_body():
    can = solved("howlong", material="water", size=66, surroundings=10)
    minutes = 997 * 4179 * 0.066 / 4 / 10 * math.log(40 / 23) / 60
    found = values(can, "minutes minutes_least minutes_most h_start h_end")
    assert found == pytest.approx([minutes, minutes, minutes, 10, 10], rel=1e-5)


def test_howlong_gives_the_reference_bar_and_its_range():
    bar = {"material": "Aluminium", "size": 50, "surroundings": "still water"}
    found = solved("howlong", **bar, Ti=21.1, Tinf=10, target=12)
    minutes, least, most = values(found, "minutes minutes_least minutes_most")
    assert 60 * minutes == pytest.approx(169.3534017, rel=0.02)
    ends = xlslab.likely_range(
        "HOWLONG", 12, "aluminium", "cylinder 50 mm", 21.1, 10, "still water"
    )
    assert [60 * least, 60 * most] == pytest.approx(ends)


def test_howlong_pasteurises_a_slab_in_us_units():
    chicken = {"material": "chicken", "shape": "slab", "size": 1, "length": 6, "Ti": 41}
    bath = {"surroundings": "water 0.1 m/s", "Tinf": 149, "target": 140}
    microbe = {"log_reductions": 7, "D_value": 342, "Tref": 140, "z_value": 10.08}
    seconds = 60 * solved("howlong", units="US", **chicken, **bath, **microbe).value(
        "minutes_to_dose"
    )
    layers, face = (
        [{"material": "chicken", "thickness": INCH / 2}],
        (65, "water 0.1 m/s, 6 in long"),
    )
    dose = xlslab.wall_dose((60, 5.6, 342), layers, "back", seconds, 5, face)
    assert dose == pytest.approx(7, rel=1e-3)


def test_a_pipes_loss_is_that_of_its_resistances_in_either_units():
    k = xlslab.material_property("pipe insulation", "k")
    resistance = math.log(11 / 10) / 401 + math.log(24 / 11) / k + 1 / (10 * 0.024)
    loss = 2 * math.pi * 20 / resistance
    pipe = solved("pipe", surroundings=10)
    surface = -10 + loss / (10 * math.pi * 0.048)
    assert values(pipe, "heat_loss surface_temperature") == pytest.approx([loss, surface])
    us = solved("pipe", units="US", surroundings=10 / CONVECTION)
    assert us.value("heat_loss") == pytest.approx(loss / FLUX / 0.3048, rel=1e-3)
    # The latent heat leaves through the same resistance, across 10 K.
    hours = 333600 * 997 * math.pi * 0.01**2 / (loss / 2) / 3600
    start, solid = values(pipe, "hours_to_ice hours_to_solid")
    assert solid - start == pytest.approx(hours, rel=0.03)


def test_a_bare_pipe_of_flowing_water_is_the_reference_one():
    bare = {"material": "steel", "diameter": 58, "wall_thickness": 4, "insulation_thickness": 0}
    pipe = solved("pipe", **bare, Ti=80, speed=1, surroundings="air 4 m/s", emissivity=0.8, Tinf=5)
    assert pipe.value("heat_loss") == pytest.approx(2662.066 * math.pi * 0.058, rel=0.01)
    assert pipe.value("hours_to_ice") == "never"


def test_a_steady_wall_in_us_units_with_a_layer_of_ones_own():
    own = {"layers": "my brick 9", "k of 1": 0.6, "rho of 1": 130, "cp of 1": 0.23}
    faces = {"front_Tinf": 2000, "front_h": "inf", "front_flux": "", "back_Tinf": 80, "back_h": 2}
    wall = solved("wall", units="US", **own, **faces, t="inf", target=140, place=9)
    flux = 1920 / (0.75 / 0.6 + 1 / 2)
    found = values(wall, "flux_in flux_out back_temperature back_peak U")
    assert found == pytest.approx([flux, flux, *[80 + flux / 2] * 2, flux / 1920])
    assert wall.results["Working", 101, 13] == pytest.approx(80 + flux / 2)  # the profile's end
    assert (wall.errors, wall.value("doubts")) == ({}, "")
    for words in ("The depth of 9 in stays above 140 °F", "to 80 °F with h = 2 Btu/h·ft²·°F"):
        assert words in wall.value("summary")


def test_the_sample_wall_is_the_same_in_us_units():
    si, us = solved("wall"), solved("wall", units="US")
    assert celsius(us.value("back_peak")) == pytest.approx(si.value("back_peak"), abs=0.002)
    assert us.value("heat_out") * 11.35653 == pytest.approx(si.value("heat_out"), rel=2e-3)
    assert us.results["Wall", 22, 3] * CONDUCTIVITY == pytest.approx(0.895)


def test_a_held_face_jumps_past_a_target():
    held = {"front_Tinf": 100, "front_h": "inf", "Ti": 20, "place": "front", "target": 60}
    wall = solved("wall", **held)
    assert "The front jumps past 60 °C" in wall.value("summary")
    assert "The sun still shines" in wall.value("doubts")


def test_a_bare_steel_section_heats_as_a_lumped_body():
    from scipy.integrate import solve_ivp

    def rate(t, T):
        fire = 20 + 345 * math.log10(8 * t / 60 + 1)
        flux = 25 * (fire - T[0]) + 0.7 * 5.670374e-8 * (
            (fire + 273.15) ** 4 - (T[0] + 273.15) ** 4
        )
        return 200 * flux / 7850 / (425 + 0.773 * T[0] - 1.69e-3 * T[0] ** 2 + 2.22e-6 * T[0] ** 3)

    hot = solve_ivp(rate, (0, 700), [20], events=lambda _, T: T[0] - 550, rtol=1e-9).t_events[0][0]
    steel = solved("fire", member="steel section", layers="", section_factor=200, t=20)
    assert steel.value("minutes") == pytest.approx(hot / 60, rel=5e-4)


@pytest.mark.parametrize(
    ("inputs", "cell", "words"),
    [
        ({"layers": "EN 1992 concrete 15", "cover": ""}, "summary", "All of it is hotter than 500"),
        ({"thickness of 1": 900, "t": 1}, "summary", "takes over 8 h"),
        ({"layers": "Gypsum board, in fire 30; EN 1993 steel 8"}, "doubts", "steel section"),
    ],
)
def test_fires_sentences_at_the_edges(inputs, cell, words):
    assert words in solved("fire", **inputs).value(cell)


def test_the_astm_fire():
    found = xlslab.wall_temperature(
        [(1, 1, 1, 1)], 0, ["5 min", "1 h", "4 h"], 20, ("astm-e119", "inf")
    )
    assert found == pytest.approx([538, 927, 1093], abs=0.5)


@pytest.mark.parametrize(
    ("name", "sheet", "cell"),
    [("sweep", "Sweep", "E9"), ("wall", "Wall", "C6"), ("fit", "Readings", "B3")],
)
def test_a_changed_unit_label_is_never_ignored(name, sheet, cell):
    workbook, content = openpyxl.load_workbook(io.BytesIO(solved(name).saved())), io.BytesIO()
    workbook[sheet][cell] = "other (in)"
    workbook.save(content)
    summary = Calculation(Book.from_bytes(content.getvalue())).value("summary")
    assert summary.startswith("No answer: a unit's label or a heading was changed")


def test_a_fits_columns_take_units_and_it_predicts_from_what_it_found():
    sample = solved("fit")
    rows = zip(
        *(sample.book.grid(sample.book.named_areas()[n])[:91] for n in ("times", "readings")),
        strict=True,
    )
    cells = {}
    for row, ([t], [T]) in enumerate(rows, 5):
        cells |= {f"Readings!B{row}": t / 60, f"Readings!C{row}": T * 1.8 + 32}
    asked = {"predict_size": 0.1, "predict_t": 120}
    fit = solved("fit", **cells, **asked, times_unit="minutes", readings_unit="F")
    h = sample.value("h_used")
    assert values(fit, "h_used rms") == pytest.approx([h, sample.value("rms")], rel=1e-6)
    theta = oracle.theta(h * 0.05 / 116, 116 / 8498 / 377 * 120 / 0.05**2, 0, "sphere")
    assert fit.value("predicted_temperature") == pytest.approx(float(54.2 - 48.8 * theta))


@pytest.mark.parametrize(
    ("unknown", "shape", "pos"),
    [
        ("temperature", "box", 1),
        slow("size", "short cylinder", 0),
        slow("time", "box", "mean"),
        slow("h", "sphere", "mean"),
        ("ambient", "short cylinder", "mean"),
    ],
)
def test_the_calculators_products_and_means(unknown, shape, pos):
    def factor(size, shape, pos):
        numbers = 35 * size / 2 / 1.37, 1.37 / 2000 / 880 * 28800 / (size / 2) ** 2
        if pos == "mean":
            return 1 - float(oracle.heat_fraction(*numbers, shape))
        return float(oracle.theta(*numbers, pos, shape))

    main, sides, volume = {
        "box": ("slab", (0.6, 0.9), 0.27),
        "short cylinder": ("cylinder", (0.6,), math.pi / 16 * 0.6),
        "sphere": ("sphere", (), math.pi / 48),
    }[shape]

    def theta(pos):
        across = (factor(side, "slab", pos if pos == "mean" else 0) for side in sides)
        return factor(0.5, main, pos) * math.prod(across)

    state = {"target": 200 - 160 * theta(pos), "size": 0.5, "t": 8, "h": 35, "Tinf": 200}
    name = dict(zip(("temperature", "size", "time", "h", "ambient"), state, strict=True))[unknown]
    inputs = state | {name: "", "length": 0.6, "height": 0.9}
    found = solved("calculator", **inputs, unknown=unknown, shape=shape, pos=pos)
    heat = 2000 * 880 * volume * 160 * (1 - theta("mean")) / 1e6
    assert values(found, "answer heat") == pytest.approx([state[name], heat], rel=1e-7)
    assert found.errors == {}


@pytest.mark.parametrize("portable", [False, slow(True)])
def test_the_calculator_says_that_it_has_no_latent_heat(portable):
    turkey = {"material": "turkey", "unknown": "time", "shape": "sphere", "size": 0.2, "Tinf": 20}
    assert "howlong" in solved("calculator", portable, **turkey, Ti=-18, target=4).value("doubts")
    assert solved("calculator", portable, **turkey, Ti=2, target=4).value("doubts") == ""


def test_an_h_with_its_unit_is_that_number():
    plain, typed = (solved("howlong", surroundings=h) for h in (25, "25 W/m2K"))
    assert (typed.value("minutes"), typed.errors) == (plain.value("minutes"), {})


def test_a_place_in_percent_is_a_share_of_the_wall():
    faces = {"front_Tinf": 100, "front_flux": "", "Ti": 20, "layers": "brick 100"}
    share, depth = (solved("wall", **faces, place=place) for place in ("50%", 50))
    assert share.value("time_to_target") == pytest.approx(depth.value("time_to_target"))


def test_never_only_means_that_no_answer_exists():
    assert solved("pipe", Ti=60, Tinf=-0.002).value("hours_to_solid") != "never"
    assert solved("wall", place="bak").value("time_to_target") == "–"
    assert solved("wall", target=90).value("time_to_target") == "never"


def test_ice_in_a_bore_that_is_below_freezing_starts_at_once():
    pipe = solved("pipe", insulation_thickness=0, emissivity=0.3, Ti=1, speed=0.01, Tinf=-30)
    assert "ice starts at once" in pipe.value("summary")


def test_howlong_takes_a_real_thing_through_stages():
    roast = {"material": "beef", "thing": "2 kg", "Ti": "41 °F", "target": 60}
    roast |= {"surroundings": "oven at 170 °C", "until of 1": 52, "surroundings_2": "room"}
    stages = {"surroundings": ["oven", "room"], "Tinf": [170, 20], "until": [52]}
    sheet, thing = solved("howlong", **roast), ("beef", "2 kg", 5, None, stages)
    assert sheet.value("minutes") == pytest.approx(xlslab.how_long(60, *thing) / 60)
    assert sheet.value("peak") == pytest.approx(xlslab.how_hot("peak", *thing))
    assert "That stage ends at" in sheet.value("explanation")


def test_howlong_at_a_time_and_with_a_direction_in_us_units():
    tank = {"material": "water", "thing": "tank 200 L", "wrap": "2 in mineral wool", "units": "US"}
    tank |= {"Ti": 140, "surroundings": "room"}
    thing = ("water", "tank 200 L", 60, 20, "room", None, "2 in mineral wool")
    later = solved("howlong", **tank, t="10 h")
    assert later.value("temperature") == pytest.approx(32 + 1.8 * xlslab.how_hot(36000, *thing))
    minutes = solved("howlong", **tank, target="falls to 122").value("minutes")
    assert minutes == pytest.approx(xlslab.how_long(50, *thing) / 60)


def test_a_microbe_by_name_is_its_published_d_and_z():
    bath = {"material": "chicken", "thing": "slab 30 mm", "Ti": 5, "Tinf": 65, "target": 60}
    bath |= {"surroundings": "sous vide", "log_reductions": 6}
    named = solved("howlong", **bath, microbe="Listeria").value("minutes_to_dose")
    dose = xlslab.core_dose((70, 7.5, 20), 60 * named, "chicken", "slab 30 mm", 5, 65, "sous vide")
    assert dose == pytest.approx(6, rel=0.01)


def test_a_pipes_outlet_and_the_lagging_for_a_limit_follow_the_closed_forms():
    pipe = {"Ti": 80, "Tinf": 20, "surroundings": 10, "diameter": "2 cm", "insulation": "cork"}
    k = xlslab.material_property("cork", "k")
    sheet = solved("pipe", **pipe, speed=0.5, length=400, insulation_thickness=10)
    conductance = 2 * math.pi / (math.log(2) / k + 1 / (10 * 0.02))
    decay = conductance * 400 / (4.17e6 * 0.5 * math.pi / 4 * 0.018**2)
    assert sheet.value("outlet_temperature") == pytest.approx(20 + 60 * math.exp(-decay), abs=0.1)
    steam = solved("pipe", **pipe | {"Ti": 110}, surface_limit=30)
    radius = 0.01 + steam.value("thickness_needed") / 1000
    assert 90 / (1 + 10 * radius * math.log(radius / 0.01) / k) == pytest.approx(10, rel=1e-3)
    assert steam.value("hours_to_ice") == "–"


def test_an_input_may_have_its_unit_and_a_sentence_has_a_real_minus_sign():
    typed = solved("wall", t="1440 min", target="95 °F", **{"thickness of 2": "10 cm"})
    assert typed.value("summary") == solved("wall").value("summary")
    assert solved("sweep", t="8 h").value("width") == solved("sweep").value("width")
    assert "−18 °C" in solved("howlong").value("summary")


def test_a_wall_gives_its_inner_peak_and_a_u_with_words():
    raft = {"layers": "concrete 1000", "generation of 1": 100, "t": "inf", "target": ""}
    raft |= {"front_Tinf": 20, "front_h": "inf", "front_flux": "", "back_Tinf": 20, "back_h": "inf"}
    peak = 20 + 100 / 8 / xlslab.material_property("concrete", "k")
    assert solved("wall", **raft).value("inner_peak") == pytest.approx(peak, abs=0.01)
    words = solved("wall", front_h="outdoors", back_h="indoors").value("U")
    assert words == pytest.approx(solved("wall").value("U"), rel=0.01)
