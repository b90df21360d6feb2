"""End to end in a real, headless Calc, which recalculates every file that it loads."""

import copy
import os
import signal
import sys
import time

import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula

import xlslab
from tests.hosts import office
from tests.hosts.books import workbook
from tests.loggers.test_weather import epw
from tests.support import CHANGES, assert_same_results, slow, solved, table
from xlslab.hosts import diagnosis
from xlslab.hosts.catalogue import catalogue
from xlslab.hosts.headless.calculation import Calculation
from xlslab.hosts.libreoffice import installer
from xlslab.templates.library import TEMPLATES, generate, load
from xlslab.xlsx.book import Book

# On CI these must run, so a missing LibreOffice fails there.
UNAVAILABLE = "" if os.environ.get("CI") else office.why_unavailable()
pytestmark = [
    pytest.mark.skipif(bool(UNAVAILABLE), reason=UNAVAILABLE),
    pytest.mark.xdist_group("libreoffice"),
]


@pytest.fixture(scope="module")
def profile(tmp_path_factory):
    profile = office.Profile(tmp_path_factory.mktemp("office"))
    installed = profile.xlslab("install", "libreoffice")
    assert installed.returncode == 0, installed.stderr
    return profile


@pytest.fixture
def calc(profile):
    with profile.calc(XLSLAB_TIMEOUT="8") as calc:
        yield calc


def open_cells(calc, path, cells):
    path.write_bytes(workbook(cells))
    assert calc.ask("open", path) is False  # not marked as modified
    return {place.address: value for place, value in calc.results().items()}


@pytest.mark.parametrize("name", [x if x == "sweep" else slow(x) for x in TEMPLATES])
def test_templates_recalculate_and_follow_their_inputs(calc, tmp_path, name):
    planted = generate(name)
    fresh = copy.copy(planted)
    planted.results = dict.fromkeys(planted.results, 999.0)
    (tmp_path / "in.xlsx").write_bytes(planted.saved())
    calc.ask("open", tmp_path / "in.xlsx")
    assert_same_results(fresh, calc.results())

    for cell, value in CHANGES[name].items():
        calc.ask("set", cell, value)
    changed = solved(name, **CHANGES[name])
    assert_same_results(changed, calc.results())

    calc.ask("save", tmp_path / "saved by Calc.xlsx")
    assert_same_results(changed, Calculation(Book.open(tmp_path / "saved by Calc.xlsx")).results)


AWKWARD = {
    "howlong": [
        {"target": -40},
        {"reading_time_1": "0.5 h", "reading_1": 12},
        {"thing": "cna"},
        {"thing": "pot 2 L", "Ti": "70 °F"},
    ],
    "table": [{"Tinf_3": "", "material_1": "stwe"}, {"limit_1": "soon", "Ti_2": "", "target_3": 0}],
    "pipe": [{"Tinf": 5, "surface_limit": 6}, {"insulation": "lagging"}, {"insulation": "snow"}],
    "wall": [{"target": 90}, {"front_Tinf": "outsid"}, {"front_flux": 0.5, "t": "90 min"}],
    "fire": [{"rise": 2000, "isotherm": 3000}, {"cover": 500}, {"emissivity_exposed": 0}],
    "fit": [
        {"unknowns": "rho, cp, start"},
        {"k": -1},
        {"cp": 0.377, "predict_target": 90},
        {"fit_from": 10, "fit_to": 20, "unknowns": "h, start, Tinf", "predict_target": 53},
        {"fit_from": 89.5},
        {"fit_from": 30, "unknowns": "h"},
        {"fit_to": "soon"},
    ],
    "calculator": [{"target": 250}, {"k": -1}, {"cp": 0.88}],
    "sweep": [{"target": 250}, {"k": 0}, {"cp": 0.88}],
    "storage": [{"fraction": 1}, {"k": 0}, {"cp": 0.88}],
    "insulated": [{"thickness": -1}, {"cp": 2.3}],
    "simulation": [{"chosen": 7}, {"rho": 0}, {"cp": 0.88}],
    "charts": [{"pos": 2}],
}


@pytest.mark.slow
@pytest.mark.parametrize("name", AWKWARD)
def test_no_answer_a_wrong_input_and_a_doubt_read_as_they_do_headless(calc, tmp_path, name):
    (tmp_path / "in.xlsx").write_bytes(solved(name).saved())
    for inputs in AWKWARD[name]:
        calc.ask("open", tmp_path / "in.xlsx")
        for cell, value in inputs.items():
            calc.ask("set", cell, value)
        headless, found = solved(name, **inputs), calc.results()
        areas = headless.book.named_areas()
        for cell in {"summary", "doubts"} & areas.keys():
            assert found[areas[cell].first] == (headless.value(cell) or ""), inputs


@pytest.mark.slow
def test_the_table_finds_no_false_fault_without_the_extension(tmp_path):
    plain, table = office.Profile(tmp_path / "office"), solved("table")
    (plain.folder / office.SETTINGS).unlink()  # Calc then keeps stored results
    (tmp_path / "in.xlsx").write_bytes(table.saved())
    with plain.calc() as calc:
        calc.ask("open", tmp_path / "in.xlsx")
        found, areas = calc.results(), table.book.named_areas()
    assert found[areas["summary"].first] == "Of 3 rows, 1 passes; 1 must be measured; 1 fails."
    assert found[areas["doubts"].first] == ""


@pytest.mark.slow
def test_a_charts_units_follow_an_edit(calc, tmp_path):
    (tmp_path / "in.xlsx").write_bytes(solved("howlong").saved())
    calc.ask("open", tmp_path / "in.xlsx")
    for cell, value in {
        "units": "US",
        "thing": "keg 50 L",
        "Ti": 72,
        "Tinf": 34,
        "target": 41,
    }.items():
        calc.ask("set", cell, value)
    calc.ask("save", tmp_path / "out.xlsx")
    package = Book.open(tmp_path / "out.xlsx").package
    (chart,) = (part.decode() for name, part in package.parts.items() if "charts/chart" in name)
    assert "Time (h), Temperature (°F)" in chart
    assert "°C" not in chart


@pytest.mark.slow
def test_units_can_be_changed_in_the_sheet(calc, tmp_path):
    (tmp_path / "in.xlsx").write_bytes(solved("pipe").saved())
    calc.ask("open", tmp_path / "in.xlsx")
    inputs = {"units": "US", "diameter": 1, "wall_thickness": 0.04, "Ti": 50, "Tinf": 14}
    for cell, value in inputs.items():
        calc.ask("set", cell, value)
    found = calc.results()
    expected = solved("pipe", **inputs, insulation_thickness=13).value("summary")
    assert found["Pipe", 3, 2] == expected
    assert "still hold the numbers for SI units: Insulation's thickness." in found["Pipe", 4, 2]


@pytest.mark.slow
def test_a_wall_follows_its_facing_through_a_weather_file(calc, tmp_path):
    (tmp_path / "a.epw").write_text(epw(), "utf-8")
    build = load("wall", tmp_path / "a.epw", [], []).build
    (tmp_path / "in.xlsx").write_bytes(generate("wall", build=build).saved())
    calc.ask("open", tmp_path / "in.xlsx")
    calc.ask("set", "facing", "west")
    expected = generate("wall", [("facing", "west")], build=build)
    assert_same_results(expected, calc.results(), tolerance=1e-6)


def test_worked_examples(calc, tmp_path):
    rows = table("worked_examples")
    found = open_cells(
        calc, tmp_path / "in.xlsx", {f"A{n}": r["formula"] for n, r in enumerate(rows, 1)}
    )
    assert list(found.values()) == pytest.approx([float(row["exact"]) for row in rows], rel=1e-9)


def test_walls_take_real_ranges_and_array_constants(calc, tmp_path):
    rows = table("walls")[:26]
    cells = {f"A{n}": row["formula"] for n, row in enumerate(rows, 1)}
    layers = [
        ("thickness (mm)", "k", "rho", "cp"),
        (100, 1.8, 2400, 1000),
        (),
        (50, 0.04, 30, 1400),
    ]
    cells |= {
        f"{c}{r}": v for r, row in enumerate(layers, 1) for c, v in zip("DEFG", row, strict=False)
    }
    cells |= {
        "I1": "air",
        "J1": 25,
        "I2": 20,
        "J2": 8,
        "D7": "time",
        "E7": "air",
        "D8": 0,
        "E8": 120,
    }
    cells |= {"L1": "back of 1", "L2": 0.1, "L3": "top"}
    cells["M1:M3"] = "=WALLT(D1:G6,L1:L3,7200,20,I1:K1,I2:J2,,N1,D7:E12)"
    found = open_cells(calc, tmp_path / "in.xlsx", cells)
    assert [found.pop(f"M{row}") for row in (1, 2, 3)] == [
        *[pytest.approx(49.8208685572)] * 2,
        "#VALUE!",
    ]
    for value, row in zip(found.values(), rows, strict=True):
        assert value == pytest.approx(float(row["value"]), abs=float(row["tolerance"])), row["case"]


def test_things_take_cells_and_tables_of_stages(calc, tmp_path):
    rows = table("things")
    cells = {f"A{n}": row["formula"] for n, row in enumerate(rows, 1)}
    cells |= {"D1": "surroundings", "E1": "Tinf", "F1": "until", "D2": "oven", "E2": 170, "F2": 52}
    cells |= {"D3": "room", "H1": "beef", "H2": "2 kg", "H3": "fridge", "H4": "room", "I1": 60}
    cells |= {"J1": 0.45, "K1": 1050, "L1": 3500}
    cells |= {
        "B1": '=HOWHOT("peak",H1,H2,5,N1&"",D1:F5)',
        "B2": '=HOWLONG(30,J1:L1,"ball "&I1&" mm",70,,H3,N1,N2,N3&"",N4)',
        "B3:B4": "=HOWLONG(30,H1,H2,70,,H3:H4)",
        "B5": '=COREDOSE({60,5.6},"2 h",H1,H2,5,,D1:F3)',
        "B6": '=SLABEXPLAIN("HOWHOT","peak",H1,H2,5,N1&"",D1:F5)',
        "B7:C7": '=SLABRANGE("HOWLONG",30,H1,H2,70,,H3,,,,,P1:Q5)',
        "B8": '=HOWLONG(30,H1,H2,70,,H3,,,,,"55 °C after 2 h")',
        "B9": "=HOWLONG(30,H1,H2,70,,H3,,,,,N1)",
    }
    cells |= {"P1": "time (h)", "Q1": "T", "P2": 2, "Q2": 55}
    found = open_cells(calc, tmp_path / "in.xlsx", cells)
    headless = Calculation(Book.open(tmp_path / "in.xlsx")).results
    assert found == {place.address: pytest.approx(value) for place, value in headless.items()}
    stages = {"surroundings": ["oven", "room"], "Tinf": [170, 20], "until": [52]}
    assert found["B1"] == pytest.approx(xlslab.how_hot("peak", "beef", "2 kg", 5, None, stages))
    assert found["B2"] == pytest.approx(
        xlslab.how_long(30, (0.45, 1050, 3500), "ball 6 cm", 70, 4, "fridge")
    )
    assert 'Assumed: "room" is at 20 °C.' in found["B6"]
    assert found["B7"] < found["B8"] < found["C7"]
    assert found["B9"] == found["B3"] != found["B8"]
    empty = {"A1": '=SLABCHECK("HOWLONG",5,"beer","can",22,N1,"fridge")'}
    assert (
        "Tinf is 0, as an empty cell is" in open_cells(calc, tmp_path / "empty.xlsx", empty)["A1"]
    )
    for n, row in enumerate(rows, 1):
        assert found[f"A{n}"] == pytest.approx(float(row["value"]), abs=float(row["tolerance"]))


@pytest.mark.slow
def test_situations_take_real_ranges(calc, tmp_path):
    rows = table("situations")
    cells = {f"A{n}": row["formula"] for n, row in enumerate(rows, 1)}
    cells |= {"D1": "material", "E1": "thickness", "D2": "steel", "E2": "25 mm"}
    cells |= {"D4": "68 °F", "E4": "still air", "G4": 0.8, "D5": 20, "E5": 8, "F5": 0.8}
    cells |= {"I1": 0, "I2": "10 min", "J1": 121.1, "J2": 121.1, "K1": "indoors", "K2": "outdoors"}
    cells |= {
        "B1": '=WALLTIME(40,D1:E3,"centre",300,D4:G4,,"cylinder")',
        "B2": '=LOGDOSE("F0",I1:I3,J1:J3)',
        "B3": '=WALLDOSE("F0",D1:E3,"centre",I2,J1,"insulated")',
        "B4": '=SLABPROP("ice","k",N1)',
        "B5:B6": "=HCONV(K1:K2,30,D4)",
        "B7": '=SLABCHECK("WALLT",D1:E3,"back",60,300,D5:E5)',
        "B8": '=SLABCHECK("WALLT",D1:E3,"back",60,300,D5:F5)',
    }
    found = open_cells(calc, tmp_path / "in.xlsx", cells)
    headless = Calculation(Book.open(tmp_path / "in.xlsx")).results
    assert found == {place.address: pytest.approx(value) for place, value in headless.items()}
    bar = [{"material": "steel", "thickness": 0.025}]
    seconds = xlslab.wall_time(40, bar, "centre", 300, (20, "still air", 0, 0.8), shape="cylinder")
    assert [found[f"B{n}"] for n in range(1, 7)] == pytest.approx([seconds, 10, 10, 2.2, 2.5, 20])
    assert (found["B7"], "emissivity" in found["B8"]) == ("OK", True)
    for n, row in enumerate(rows, 1):
        assert found[f"A{n}"] == pytest.approx(float(row["value"]), abs=float(row["tolerance"]))


@pytest.mark.slow
def test_a_fit_with_a_logged_ambient_and_a_solve_over_ranges(calc, tmp_path):
    ambient = {f"Readings!D{row}": 54.2 for row in range(5, 90)}
    logged = solved("fit", Tinf=0, **ambient)
    (tmp_path / "fit.xlsx").write_bytes(logged.saved())
    calc.ask("open", tmp_path / "fit.xlsx")
    assert "h = 1801.5 ± " in logged.value("summary") == calc.results()["Fit", 3, 2]

    cells = {"A1": 50, "A2": 25, "B1": 1, "B2": 4}
    cells["C1:C2"] = '=SLABSOLVE("t",A1:A2,"LUMPEDT",1,9,100,0,B1:B2,1,1)'
    found = open_cells(calc, tmp_path / "in.xlsx", cells)
    assert [found["C1"], found["C2"]] == pytest.approx([0.69314718056, 0.34657359028])


def test_ranges_errors_and_c1(calc, tmp_path):
    cells = {"A1": 2, "A3": -1, "A4": "8 h", "B1:B4": "=ZETA1(A1:A4)", "C1": 2, "D1": "=C1(C1)+C1"}
    cells |= {
        "D2": "=ZETA1(1/0)",
        "D3": '=IF(SLABWHY("ZETA1",2)="OK","theta(",0)',
        "D4": "=_xludf.zeta1(2)",
    }
    found = open_cells(calc, tmp_path / "in.xlsx", cells)
    zeta = pytest.approx(1.0768739863118)
    assert [found[f"B{row}"] for row in range(1, 5)] == [zeta, "#VALUE!", "#NUM!", "#VALUE!"]
    assert [found[f"D{row}"] for row in range(1, 5)] == [
        pytest.approx(3.17845578734),
        "#DIV/0!",
        "theta(",
        zeta,
    ]
    assert calc.ask("enter", "E1", "=C1(2)") == pytest.approx(1.17845578734)


def test_a_protected_sheet_does_not_stop_the_others(calc, tmp_path):
    book = openpyxl.Workbook()
    book.active.protection.sheet = True
    for sheet in (book.active, book.create_sheet("Open")):
        sheet["A1"] = ArrayFormula("A1:A2", "=DIFFUSIVITY({2;4},1,1)")
    book.save(tmp_path / "in.xlsx")
    calc.ask("open", tmp_path / "in.xlsx")
    assert [value for place, value in calc.results().items() if place.sheet == "Open"] == [2, 4]


def test_the_function_wizard_has_every_function(calc):
    for entry in catalogue(aliases=True):
        summary, arguments = calc.ask("wizard", entry.name)
        assert summary == entry.summary
        helps = [p.help for p in entry.parameters]
        helps += helps[-1:] * (len(arguments) - len(helps)) * entry.repeats_last
        assert [text for _, text, _ in arguments] == helps


def test_calc_names_the_formats_it_cannot_read(calc, run, tmp_path):
    open_cells(calc, tmp_path / "in.xlsx", {"A1": 1})
    for name, kind in (("a.xls", "MS Excel 97"), ("a.ods", "calc8")):
        calc.ask("save", tmp_path / name, kind)
        status, _, errors = run("calc", name)
        assert (status, f"({name[1:]})" in errors) == (2, True)


@pytest.mark.slow
def test_a_worker_that_dies_or_hangs_is_replaced(calc, tmp_path):
    good = pytest.approx(0.794499820256)
    assert open_cells(calc, tmp_path / "in.xlsx", {"A1": "=THETA(30,0.2)"}) == {"A1": good}
    [worker] = calc.workers()
    os.kill(worker, signal.SIGKILL)
    time.sleep(0.5)
    assert calc.ask("enter", "A2", "=THETA(30;0.2)") == good

    [worker] = calc.workers()
    os.kill(worker, signal.SIGSTOP)
    assert calc.ask("enter", "A3", "=THETA(30;0.2;0)") == "#N/A"
    assert calc.ask("enter", "A4", "=THETA(30;0.2;0;0)") == good
    assert worker not in calc.workers()


@pytest.mark.slow
def test_a_moved_interpreter_gives_errors_and_the_doctor_mends_it(run, tmp_path, monkeypatch):
    profile = office.Profile(tmp_path / "office")
    for name, value in profile.settings.items():
        monkeypatch.setenv(name, value)
    assert "the extension is not installed" in run("doctor")[1]
    with monkeypatch.context() as patch:
        patch.setattr(sys, "executable", str(tmp_path / "gone é" / "python"))
        patch.setattr(diagnosis, "why_no_xlslab", lambda _: "")
        installer.install()
    with profile.calc() as calc:
        assert open_cells(calc, tmp_path / "in.xlsx", {"A1": "=ZETA1(2)"}) == {"A1": "#N/A"}
    status, output, _ = run("doctor")
    assert status == 1
    assert "gone é/python. Run: xlslab install libreoffice" in output

    assert (run("install", "libreoffice")[0], run("doctor")[0]) == (0, 0)
    assert [run("uninstall", "libreoffice")[1][:7] for _ in range(2)] == ["Removed", "The ext"]
    with profile.calc() as calc:
        assert open_cells(calc, tmp_path / "in.xlsx", {"A1": "=ZETA1(2)"}) == {"A1": "#NAME?"}
        # What someone with no add-in sees, in a template and in a copy with values.
        wall = generate("wall")
        (tmp_path / "wall.xlsx").write_bytes(wall.saved())
        calc.ask("open", tmp_path / "wall.xlsx")
        assert "add-in is missing" in calc.results()["Wall", 3, 2]
        assert run("calc", "wall.xlsx", "--values", "-o", "copy.xlsx")[0] == 0
        calc.ask("open", tmp_path / "copy.xlsx")
        found = calc.results()
        assert found
        # Calc holds TRUE and FALSE as numbers.
        values = {p: float(v) if isinstance(v, bool) else v for p, v in wall.results.items()}
        assert found == {place: pytest.approx(values[place], abs=1e-9) for place in found}
