"""Each template's figures, against the founding problems and other outside values."""

import io
import math
from itertools import cycle

import openpyxl
import pytest

from tests import oracle, wall_oracle
from tests.support import SHAPES, as_printed, sampled, solved, table
from xlslab.xlsx.book import Book


def values(calculation, *names):
    return [calculation.value(name) for name in names]


def grid(calculation, name):
    return calculation.grid(calculation.book.named_areas()[name])


def column(calculation, letter):
    sheet = openpyxl.load_workbook(io.BytesIO(calculation.saved()), data_only=True)["Sweep"]
    return {sheet[f"B{row}"].value: sheet[f"{letter}{row}"].value for row in range(20, 46)}


def test_the_sweep_is_formulas():
    workbook = openpyxl.load_workbook(io.BytesIO(solved("sweep").saved()))
    [(sheet, cells)] = workbook.defined_names["sweep"].destinations
    rows = [[cell.value for cell in row] for row in workbook[sheet][cells]]
    assert [len(row) for row in rows] == [7] * 26
    assert all(text.startswith("=") for row in rows for text in row[1:])
    assert rows[0][1:3] == ["=ROUND(ZETA1(B20),digits)", "=ROUND(C_1(B20),digits)"]
    assert workbook[sheet]["I7"].value == "=SLABWIDTH(target,t,Ti,Tinf,h,k,rho,cp)"


def test_the_sweep_matches_the_students_sheet():
    for found, printed in zip(grid(solved("sweep"), "sweep"), table("bi_sweep"), strict=True):
        if printed["Bi"] == "0.7":  # the book prints C₁ = 1.0919 for 1.091848
            assert found[2] == 1.0918
            found[2], found[5] = 1.0919, found[5] * 1.0919 / 1.0918
        assert found == [as_printed(text) for text in printed.values()]


def test_the_sweeps_answers():
    sweep = solved("sweep")
    expected = map(
        as_printed, ("0.509201", "178.334", "0.510751", "178.415", "6.52419", "1.363753")
    )
    names = ("width", "surface", "width_hand", "surface_hand", "Bi_hand", "zeta_hand")
    assert values(sweep, *names) == list(expected)
    assert "past the limit of 100 °C" in sweep.value("summary")
    assert "within the limit of 180 °C" in solved("sweep", limit=180).value("summary")
    assert [Bi for Bi, mark in column(sweep, "J").items() if mark] == [9, 10, 20, 30, 40, 50, 100]
    assert grid(solved("sweep", digits=2), "sweep")[11][1:3] == [0.86, 1.12]


@pytest.mark.parametrize(
    ("target", "width", "rows"), [(95, 0.509201457, [6, 7]), (125.0221601, 0.4, [5, 6])]
)
def test_the_highlighted_rows_follow_the_target(target, width, rows):
    sweep = solved("sweep", target=target)
    assert sweep.value("width") == pytest.approx(width, rel=1e-8)
    assert [Bi for Bi, mark in column(sweep, "K").items() if mark] == rows


@pytest.mark.parametrize("inputs", [{"t": 1}, {"h": 5000}, {"h": "inf"}])
def test_an_answer_outside_the_sweep_says_so(inputs):
    sweep = solved("sweep", **inputs)
    assert "outside the sweep" in sweep.value("summary")
    assert (sweep.value("width") > 0, sweep.value("width_hand")) == (True, "–")


def test_storage():
    storage = solved("storage")
    first_pass = ("1", "1", "1.16", "0.119", "2.28", "0.0936", "0.187", "2.34", "1.1231")
    assert grid(storage, "passes")[0] == list(map(as_printed, first_pass))
    expected = map(as_printed, ("0.220022", "0.110011", "0.220022", "2.750", "1.646"))
    assert values(storage, "width", "half_width", "width_hand", "Bi", "Fo") == list(expected)
    assert values(storage, "lumped", "one_term") == ["fails", "holds"]
    assert solved("storage", guess=0.3).value("width_hand") == as_printed("0.220022")
    assert values(solved("storage", h=1), "lumped", "one_term") == ["holds", "holds"]
    assert values(solved("storage", fraction=0.05), "width_hand", "one_term") == ["fails", "fails"]


def test_insulated():
    insulated = solved("insulated")
    expected = map(as_printed, ("0.50", "0.73", "14.0642331", "15.4638557", "19.2691110"))
    assert values(insulated, "m", "X", "insulated_face", "middle", "exposed_face") == list(expected)
    assert values(solved("insulated", h="inf"), "m", "exposed_face") == [0, 24]


def test_simulation():
    simulation = solved("simulation")
    exact = [159.097198782, 125.0221601, 97.1843902973, 86.0558082897, 94.8133795737]
    assert [row[1] for row in grid(simulation, "trials")] == pytest.approx(exact, abs=0.0016)
    assert simulation.value("surface") == pytest.approx(178.322239567, abs=0.0016)
    assert solved("simulation", chosen=2).value("centre") == pytest.approx(exact[1], abs=0.0016)
    steady = {f"Schedule!C{row}": 200 for row in range(13, 18)}
    assert solved("simulation", emissivity=0, **steady).value("centre_end") == pytest.approx(
        exact[4], abs=0.0016
    )
    assert "row 2 of Tinf" in solved("simulation", **{"Schedule!B14": -5}).value("schedule_summary")


def test_charts():
    charts = solved("charts", Bi=3, Fo=0.4, pos=0.5)
    for shape in SHAPES:
        exact = [oracle.theta(3, 0.4, 0.5, shape), oracle.heat_fraction(3, 0.4, shape)]
        assert values(charts, f"{shape}_theta", f"{shape}_heat") == pytest.approx(
            list(map(float, exact))
        )
    rows = {row[0]: row[1:] for row in grid(charts, "one_term_table")}
    for Bi, *printed in (map(float, row.values()) for row in table("one_term_table")):
        if Bi != 8:  # a misprint
            assert rows[Bi] == pytest.approx(printed, abs=1e-4)


def test_selfcheck_passes_and_can_fail():
    assert solved("selfcheck").value("verdict") == "PASS"
    assert solved("selfcheck", **{"Selfcheck!E8": 120}).value("verdict") == "FAIL"


def test_the_calculator_opens_on_the_concrete_slab():
    calculator = solved("calculator")
    assert values(calculator, "answer", "answer_unit") == [pytest.approx(0.509201457465), "m"]
    Bi, Fo = 35 * 0.2546007287 / 1.37, 1.37 / 2000 / 880 * 28800 / 0.2546007287**2
    heat = float(oracle.heat_fraction(Bi, Fo)) * 2000 * 880 * 0.5092014575 * 160 / 1e6
    lumped = 200 - 160 * math.exp(-Bi * Fo) - 95
    one_term = float(
        200 - 160 * oracle.coefficient(Bi) * math.exp(-(oracle.eigenvalue(Bi) ** 2) * Fo) - 95
    )
    found = values(calculator, "Bi", "Fo", "heat", "lumped_error", "one_term_error")
    assert found == pytest.approx([Bi, Fo, heat, lumped, one_term], rel=1e-6)


UNKNOWNS = ["temperature", "size", "time", "h", "ambient"]


@pytest.mark.parametrize(
    ("unknown", "shape"),
    sampled(zip(UNKNOWNS * 2, cycle([*SHAPES, "insulated"])), 6),
)
def test_the_calculator_for_each_unknown_and_shape(unknown, shape):
    length = 0.5 if shape == "insulated" else 0.25
    theta = oracle.theta(35 * length / 1.37, 1.37 / 2000 / 880 * 28800 / length**2, 0.6, shape)
    state = {"target": float(200 - 160 * theta), "size": 0.5, "t": 8, "h": 35, "Tinf": 200}
    name = dict(zip(("temperature", "size", "time", "h", "ambient"), state, strict=True))[unknown]
    calculator = solved("calculator", **state | {name: ""}, unknown=unknown, shape=shape, pos=0.6)
    assert calculator.value("answer") == pytest.approx(state[name], rel=1e-9)
    assert calculator.errors == {}


def test_the_calculator_in_us_units():
    # The factors are those of NIST Special Publication 811, to its seven digits.
    inputs = {"target": 203, "Ti": 104, "Tinf": 851.67, "t": 480, "h": 35 / 5.678263}
    inputs |= {"k": 1.37 / 1.730735, "rho": 2000 / 16.01846, "cp": 880 / 4186.8}
    units = {
        "target": "°F",
        "Ti": "°F",
        "Tinf": "°R",
        "t": "min",
        "h": "Btu/h·ft²·°F",
        "size": "in",
    }
    units |= {"k": "Btu/h·ft·°F", "rho": "lb/ft³", "cp": "Btu/lb·°F", "heat": "Btu"}
    inputs |= {f"{name}_unit": unit for name, unit in units.items()}
    us, si = solved("calculator", **inputs), solved("calculator")
    assert values(us, "answer", "answer_unit") == [
        pytest.approx(0.509201457 / 0.0254, rel=1e-6),
        "in",
    ]
    assert us.value("heat") == pytest.approx(si.value("heat") * 1e6 / 11356.53, rel=1e-6)
    assert us.value("lumped_error") == pytest.approx(si.value("lumped_error") * 1.8, rel=1e-6)
    inputs |= {"unknown": "temperature", "size": 0.5 / 0.0254}
    assert solved("calculator", **inputs).value("answer") == pytest.approx(
        97.1843903 * 1.8 + 32, rel=1e-6
    )


def test_the_calculator_takes_a_diffusivity():
    inputs = {"unknown": "temperature", "alpha": 0.778, "alpha_unit": "mm²/s", "rho": "", "cp": 1}
    calculator = solved("calculator", **inputs)
    theta = oracle.theta(35 * 0.25 / 1.37, 7.78e-7 * 28800 / 0.25**2)
    assert calculator.value("answer") == pytest.approx(float(200 - 160 * theta))
    assert "cp is ignored: alpha stands for it" in calculator.warnings


def test_the_calculator_with_a_listed_material_and_a_held_surface():
    calculator = solved(
        "calculator", unknown="temperature", material="Metals, steel", h="inf", t=0.25
    )
    theta = oracle.theta(math.inf, 50 / 7800 / 450 * 900 / 0.25**2)
    assert values(calculator, "answer", "Bi") == [pytest.approx(float(200 - 160 * theta)), "inf"]
    assert calculator.errors == {}
    conductors = {name for name, k, *_ in grid(calculator, "material_table")[1:] if k >= 4}
    by_grade = ("Metals", "Refr", "EN 199", "Steel", "Aluminium ", "Stainless steel ", "Inconel")
    assert {name for name in conductors if not name.startswith(by_grade)} == {
        *("Stainless steel, duplex", "Titanium 6Al-4V", "Platinum", "Graphite", "Silicon carbide"),
        *("Aluminium", "Brass", "Carbon steel", "Copper", "Gold", "Iron", "Lead", "Nickel"),
        *("Silver", "Stainless steel", "Titanium", "Zinc", "Copper, hot", "Magnesium", "Tin"),
        *("Tungsten", "Silicon", "Alumina", "Iron, ductile", "Magnesium AZ91", "Stone, soapstone"),
    }


def test_the_wall_opens_on_masonry_in_summer():
    wall = solved("wall")
    layers = [
        (0.1025, 0.895, 1920, 800),
        (0.1, 0.04, 32, 840),
        (0.1, 0.2, 615, 840),
        (0.013, 0.8, 1600, 1000),
    ]
    U = 1 / (1 / 25 + sum(thickness / k for thickness, k, *_ in layers) + 1 / 7.7)
    assert values(wall, "U", "lag") == pytest.approx(
        [U, wall_oracle.lag("lag", layers, 25, 7.7) / 3600]
    )
    # Over a cycle the wall stores nothing, and passes what the mean sol-air temperature drives.
    sun = sum(round(max(0, 400 * math.cos((hour - 13) * math.pi / 14))) for hour in range(24)) / 24
    assert values(wall, "heat_in", "heat_out") == pytest.approx([U * sun / 25 * 86.4] * 2, rel=1e-9)
    assert "The back of layer 1 (Brick) stays below 90 °C" in solved("wall", target=90).value(
        "summary"
    )


def test_the_wall_as_a_hollow_sphere_with_a_gap_in_its_table():
    cleared = {f"Wall!{column}{row}": "" for column in "BC" for row in (8, 10)}
    inputs = {"shape": "sphere", "bore": 50, "Ti": 20, "front_Tinf": 300, "front_flux": "", "t": 2}
    layers = [(0.1025, 0.895, 1920, 800), (0.1, 0.2, 615, 840)]

    def exact(depth, t=7200):
        return wall_oracle.response("T", layers, depth, t, 20, (300, 25), (24, 7.7), "sphere", 0.05)

    ball = solved("wall", **cleared, **inputs, place=50)
    found = [cell for [cell] in grid(ball, "interfaces")[:3]]
    assert found == pytest.approx([exact(0), exact(0.1025), exact(0.2025)])
    assert exact(0.05, 3600 * ball.value("time_to_target")) == pytest.approx(35)
    assert ball.value("U") == "–"


def test_fire():
    lower_limit = {"Fire!B7": "EN 1992 concrete", "Fire!C7": 200}
    fire = solved("fire", **lower_limit)
    assert '"EN 1992 concrete, upper limit" is on the safe side' in fire.value("doubts")
    assert fire.value("cover_temperature") == pytest.approx(495.2991375385, abs=0.1)
    assert "not a fire rating" in fire.value("summary")
    later = {"t": fire.value("minutes"), "isotherm": 160, **lower_limit}
    assert solved("fire", **later).value("unexposed_temperature") == pytest.approx(160, abs=0.1)
    assert solved("fire", cover=solved("fire").value("isotherm_depth")).value(
        "cover_temperature"
    ) == pytest.approx(500, abs=0.1)


def test_the_calculators_axes_name_their_units():
    book = Book.from_bytes(solved("calculator", t_unit="min", target_unit="K", target=368).saved())
    chart = book.package.parts["xl/charts/chart1.xml"]
    assert all(title in chart for title in (b"Time (min)", b"Temperature (K)"))
