import json
import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from tests.hosts.books import workbook
from tests.support import slow
from xlslab.hosts.catalogue import catalogue
from xlslab.templates.library import TEMPLATES


def test_new_writes_the_sweep_and_prints_its_answers(run):
    status, output, errors = run("new")
    assert (status, errors) == (0, "")
    assert "0.5092 m (hand method 0.5108 m)" in output
    assert "178.33 °C (hand method 178.42 °C)" in output
    assert openpyxl.load_workbook("sweep.xlsx").sheetnames[0] == "Sweep"


def test_new_never_overwrites_without_force(run):
    Path("sweep.xlsx").write_text("mine")
    status, _, errors = run("new")
    assert (status, "--force" in errors, Path("sweep.xlsx").read_text()) == (2, True, "mine")
    assert run("new", "--force", "--set", "target=125.0221601")[1].count("0.4000 m") == 1


def test_list(run):
    assert [line.split()[0] for line in run("new", "--list")[1].splitlines()] == list(TEMPLATES)


def test_calc_prints_named_results_and_follows_set(run):
    run("new", "-o", "my slab.xlsx")
    before = Path("my slab.xlsx").read_bytes()
    status, output, _ = run("calc", "my slab.xlsx", "--set", "TARGET=125.0221601", "-o", "out.xlsx")
    printed = dict(line.split(maxsplit=1) for line in output.splitlines())
    assert (status, float(printed["width"])) == (0, pytest.approx(0.4))
    assert Path("my slab.xlsx").read_bytes() == before
    assert openpyxl.load_workbook("out.xlsx", data_only=True)["Sweep"]["I7"].value == pytest.approx(
        0.4
    )


def test_calc_reports_each_error_cell_with_its_reason(run):
    run("new")
    status, output, _ = run("calc", "sweep.xlsx", "--set", "target=250")
    assert status == 1
    assert "Sweep!B3: No answer: no size gives target = 250" in output
    status, output, _ = run("calc", "sweep.xlsx", "--set", "target=250", "--json")
    report = json.loads(output)
    assert (status, report["names"]["width"], len(report["names"]["sweep"])) == (1, "#NUM!", 26)
    assert [(error["cell"], error["error"]) for error in report["errors"]] == [
        ("Sweep!I7", "#NUM!")
    ]


@pytest.mark.parametrize(
    ("formula", "status", "output"),
    [
        ("=SLABWIDTH(95,28800,40,200,35,1.37,2000,880)", 0, "0.5092014574647"),
        ("diffusivity({2;4},{1,2},1)", 0, "2\t1\n4\t2\n"),
        ('=SLABWHY("ZETA1",1)', 0, "OK\n"),
        ("=DIFFUSIVITY(-1,1,1)", 1, "#NUM! DIFFUSIVITY: k must be positive, got -1\n"),
        ("=DIFFUSIVITY(1,,1)", 1, "#VALUE! DIFFUSIVITY: rho is blank; if you know only the diff"),
        ("=SLABWITH(1)", 1, "#NAME? the engine has no function SLABWITH; did you mean SLABWIDTH?"),
        ("=NOSUCH(1)", 1, "#NAME? the engine has no function NOSUCH\n"),
    ],
)
def test_eval(run, formula, status, output):
    result = run("eval", formula)
    assert (result[0], result[1][: len(output)]) == (status, output)


def test_functions_lists_them_all_and_explains_one(run):
    listing = run("functions")[1]
    assert all(f"  {entry.name} " in listing for entry in catalogue(aliases=False))
    status, output, _ = run("functions", "slabwidth")
    assert status == 0
    assert all(text in output for text in ("SLABWIDTH(target, t,", "kg/m³", "0.509201"))
    assert run("functions", "slab_width")[1] == output


@pytest.mark.parametrize(
    ("inputs", "warning"),
    [
        (["material=granit"], 'did you mean "Stone, granite"'),
        slow(["shape=spere"], 'shape: "spere" is not in its list; did you mean "sphere"?'),
        slow(["t_unit=fortnight"], "choose from s, min, h, day"),
        (["material=Stone, granite", "k=2"], "k is ignored: the listed material sets it"),
        slow(["size=2"], "size is ignored: it is the unknown"),
        slow(["k=2", "shape=Sphere"], ""),
    ],
)
def test_a_value_that_will_not_count_gets_a_warning(run, inputs, warning):
    errors = run("new", "calculator", *(f"--set={text}" for text in inputs))[2]
    assert warning in errors
    assert len(errors.splitlines()) == bool(warning) + errors.count("the sample still sets")


def test_the_calculator_states_its_time(run):
    assert (
        "After 480 min the slab" in run("new", "calculator", "--set=t=480", "--set=t_unit=min")[1]
    )


def test_a_read_only_folder_is_not_blamed_on_an_open_file(run, monkeypatch):
    def refuse_new_files(path, mode="r", opened=Path.open, **options):
        if "x" in mode:
            raise PermissionError
        return opened(path, mode, **options)

    monkeypatch.setattr(Path, "open", refuse_new_files)
    status, _, errors = run("new")
    assert (status, "is read-only" in errors, "close" in errors) == (2, True, False)


def test_c1_works_with_a_warning_about_excel(run):
    status, output, errors = run("eval", "=C1(2)")
    assert (status, output[:6]) == (0, "1.1784")
    assert "Excel refuses C1(" in errors
    assert "C_1" in errors


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((), "COMMAND"),
        (("frobnicate",), "invalid choice"),
        (("new", "nosuch"), 'no template "nosuch"'),
        (("new", "--set", "k"), "not NAME=VALUE"),
        (("new", "--set", "traget=1"), "did you mean target?"),
        (("new", "--set", "time=8"), "did you mean t?"),
        (("new", "calculator", "--set", "time=8"), "did you mean t?"),
        (("new", "--set", "density=8"), "did you mean rho?"),
        (("functions", "SLABWITH"), "did you mean SLABWIDTH?"),
        (("calc", "a.xlsx", "--portable"), "needs -o"),
        (("eval", "=THETA(1,2"), '")" is missing'),
        (("eval", "=THETA(1,2))"), "too many"),
        (("eval", '=ZETA1(1,"slab)'), "quotation mark"),
        (("new", "--set", "width=1"), "holds a formula"),
        (("new", "--set", "sweep=1"), "holds a formula|is the range"),
        (("new", "-o", "a.csv"), "must end in .xlsx"),
        (("new", "-o", "nowhere/a.xlsx"), "does not exist"),
        (("new", "simulation", "--portable"), "no portable edition: SLABSIM"),
        (("calc", "absent.xlsx"), "No such file"),
        (("calc", "."), "is a folder"),
        (("eval", "=THETA(1;2)"), "commas"),
        (("eval", "=1+"), "cannot read"),
        (("eval", ""), "not a formula"),
        (("eval", "=ZETA1(A2)"), "no cells"),
    ],
)
def test_a_wrong_call_gets_one_line_and_writes_nothing(run, arguments, cause):
    status, output, errors = run(*arguments)
    assert (status, output, len(errors.splitlines())) == (2, "", 1)
    assert any(words in errors for words in cause.split("|"))
    assert list(Path().iterdir()) == []


@pytest.mark.skipif(sys.platform == "win32", reason="this is Windows")
@pytest.mark.parametrize("command", ["install", "uninstall"])
def test_excel_elsewhere_says_what_to_use(run, command):
    status, _, errors = run(command, "excel")
    assert (status, "--portable" in errors, "install libreoffice" in errors) == (2, True, True)


def test_a_narrow_console_encoding_does_not_crash(tmp_path):
    command = [sys.executable, "-m", "xlslab", "new", "charts"]
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    listing = subprocess.check_output([*command[:3], "functions"], env=environment, text=True)
    assert ("First eigenvalue zeta1" in listing, "?" in listing) == (True, False)


def test_a_closed_pipe_is_no_error():
    command = [sys.executable, "-m", "xlslab", "materials"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_a_formula_whose_quotes_the_shell_took_gets_a_cure_that_works(run):
    for pieces in (["=SLABPROP(ice,k)"], ["=SLABPROP(cast", "iron,k)"]):
        cure = run("eval", *pieces)[2].partition("xlslab eval ")[2].strip('"\n')
        assert run("eval", cure) == (0, "2.2\n", "")


def test_the_library_imports_no_spreadsheet_package():
    code = (
        "import sys, xlslab; print({'xlwings', 'openpyxl', 'scipy.integrate'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_calc_reports_each_cause_once_and_counts(run, tmp_path):
    cells = {"A1": "=ZETA1(-1)", "A2": "=1/0", "A3": "=SUM(B1:B50)"}
    cells |= {f"B{row}": "=ZETA1(A1)+1" for row in range(1, 51)}
    (tmp_path / "in.xlsx").write_bytes(workbook(cells))
    status, output, _ = run("calc", "in.xlsx")
    _, first, second, count = output.splitlines()
    assert (status, "Bi must be" in first, "divides by zero" in second) == (1, True, True)
    assert count.startswith("53 cells affected, from 2 causes")
    assert len(json.loads(run("calc", "in.xlsx", "--json")[1])["errors"]) == 53


def test_set_reaches_layers_and_warns_of_the_sample(run):
    settings = ["thickness of 2=13", "material of 1=oak", "Tinf of front=-10", "Ti=20"]
    status, _, errors = run("new", "wall", *(f"--set={text}" for text in settings))
    assert status == 0
    assert "thickness of 1 = 102.5; material of 2 = Mineral wool; layer 3 = " in errors
    assert "front_flux = sun; back_Tinf = 24" in errors
    assert "front_Tinf" not in errors
    _, output, _ = run("calc", "wall.xlsx", "--json", "--set", "k of oak=0.2")
    layers = json.loads(output)["names"]["layers"]
    assert [layers[1][:3], layers[2][:2]] == [["oak", 102.5, 0.2], ["Mineral wool", 13]]
    for wrong, cure in (("thicknes of 1=1", "thickness"), ("k of 9=1", "from 1 to 8")):
        assert cure in run("calc", "wall.xlsx", "--set", wrong)[2]
    assert len(run("calc", "wall.xlsx", "--set", "material of 1=oka")[1].splitlines()) < 30


def test_units_and_materials_may_be_typed_plainly(run):
    settings = ["Ti_unit=F", "Ti=104", "rho_unit=lb/ft3", "material=granite"]
    status, output, errors = run("new", "calculator", *(f"--set={text}" for text in settings))
    assert (status, "not in its list" in errors, "104 °F" in output) == (0, False, True)
