"""The add-in's VBA, in an interpreter, on xlwings' real DLL and our real COM server. No Excel."""

import shutil
import sys
import sysconfig
import threading
import venv
from pathlib import Path

import pytest
from pyopenvba.interpreter._values import VBAErrorValue as Error

from tests import wall_oracle
from tests.hosts.vba import AddIn, examples_in_cells
from tests.windows.boundary import Real
from xlslab.calling.declaration import FUNCTIONS
from xlslab.hosts.excel import addin, installer, start

pytestmark = pytest.mark.xdist_group("servers")

VALUE, NUM, NA, DIV0 = map(Error, (2015, 2036, 2042, 2007))
ZETA = pytest.approx(1.0768739863118)
ICE = [["thickness", "k", "rho", "cp", "latent", "melt"], [0.2, 0.6, 1000, 4200, 334000, 0]]
SLOW = ("SLABTIME", 95, [[0.1 + n / 1e4] for n in range(1000)], 40, 200, list(range(30, 500)))
SLOW += (1.37, 2000, 880, 0, 0, 900)


@pytest.fixture
def opened(tmp_path):
    """Opens an add-in for some Python, and at the end stops what that has started."""
    outside = Real()

    def opened(python=sys.executable):
        (tmp_path / addin.FILE_NAME).write_bytes(addin.build(str(python)))
        return AddIn(tmp_path / addin.FILE_NAME, outside=outside)

    yield opened
    print("The last failure:", start.last_failure())  # shown if the test has failed
    outside.end_python()


def environment(folder, modules=None):
    """Another Python with the DLL. Given some modules, it has those first, and then all of ours."""
    venv.create(folder)
    for library in Path(sys.prefix).glob("xlwings*.dll"):
        shutil.copy(library, folder)
    if modules is not None:
        site = folder / "Lib" / "site-packages"
        (site / "ours.pth").write_text(
            f"import site; site.addsitedir({sysconfig.get_path('purelib')!r})"
        )
        for name, code in modules.items():
            (site / f"{name}.py").write_text(code)
    return folder / "Scripts" / "python.exe"


def test_every_example_and_each_kind_of_cell(opened, tmp_path, monkeypatch):
    for name in ("numpy", "xlslab", "runpy", "sitecustomize"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('a stray module')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    excel = opened()
    for name, function in FUNCTIONS.items():
        found = excel(name, *function.example), excel(name, *examples_in_cells(excel, function))
        assert found == (pytest.approx(function.gives, rel=1e-10),) * 2, name

    column = excel.cells("H1:H8", [[2], [None], [-1], ["θ"], [True], [DIV0], [" 2 "], [2]])
    excel.cells("H8", number_format="h:mm")
    excel.cells("H1", number_format="0.0 K")
    assert excel("ZETA1", column) == [
        [c] for c in (ZETA, VALUE, NUM, VALUE, VALUE, DIV0, ZETA, VALUE)
    ]
    assert excel("SLABWHY", "ZETA1", column)[3] == ['Bi must be a number, got "θ"']
    assert excel("DIFFUSIVITY", [[2], [4]], [1, 2], 1) == [[2, 1], [4, 2]]
    assert excel("ZETA1", 2, None) == ZETA
    assert excel("SLABCHECK", "ZETA1", 2) == "OK"
    rest, ln2 = ("LUMPEDT", 1, [[1], [2], [3]], 80, 0, 1, 1, 1), pytest.approx(0.69314718056)
    assert excel("SLABFIT", "h", [[40], [20], [10]], *rest)[0][:2] == ["h", ln2]
    assert excel("SLABSOLVE", "h", 40, *rest)[0] == [ln2]
    assert (len(excel.outside.commands), start.last_failure()) == (1, "")


def test_a_thing_with_its_stages_in_cells(opened):
    excel, rows = opened(), [["surroundings", "Tinf", "until"], [15, 160, 50], [10, 21, None]]
    stages, food = (
        excel.cells("H1:J4", [*rows, [None] * 3]),
        excel.cells("H6:J6", [[0.45, 1050, 3500]]),
    )
    thing, blank = excel.cells("H8", [["cylinder 100 x 200 mm"]]), excel.cells("H9", [[None]])
    arguments = "peak", food, thing, 5, blank, stages
    assert excel("HOWHOT", *arguments) == pytest.approx(70.07, abs=0.78)
    assert "with the core at 50 °C" in excel("SLABEXPLAIN", "HOWHOT", *arguments)
    can, log = (5, "beer", "can", 22, blank, "freezer"), excel.cells("L1:M1", [[1200, 15]])
    [[low, high]] = excel("SLABRANGE", "HOWLONG", *can, *[blank] * 4, log)
    assert low < excel("HOWLONG", *can, *[blank] * 4, "15 °C after 20 min") < high < 1.5 * low


def test_a_nonlinear_wall_with_a_cold_and_then_a_warm_cache(opened, tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(cache := tmp_path / "cache"))
    monkeypatch.setenv("XLSLAB_TIMEOUT", "6")  # less than compiling takes, which is not counted
    excel, written = opened(), []
    for _ in range(2):  # the second call finds its Python gone, and starts another
        front = excel("WALLDEPTH", 0, ICE, 3600, -5, [20, "inf"])
        assert front == pytest.approx(
            wall_oracle.neumann(0, 3600, 20, 0, -5, 3.34e8, *[(0.6, 4.2e6)] * 2)[0], rel=2e-3
        )
        written.append({path: path.stat().st_mtime for path in cache.rglob("*.nbc")})
        excel.outside.end_python()
    assert written[0] == written[1] != {}
    assert len(excel.outside.commands) == 2


def test_a_user_name_outside_the_code_page(opened, tmp_path, monkeypatch):
    (home := tmp_path / "Νίκος").mkdir()
    for name in ("TMP", "TEMP"):
        monkeypatch.setenv(name, str(home))
    assert opened(environment(home / "env", {}))("ZETA1", 2) == ZETA


def test_a_slow_call_runs_out_of_time_and_python_lives_on(opened, monkeypatch):
    monkeypatch.setenv("XLSLAB_TIMEOUT", "1")
    excel = opened()
    assert (excel(*SLOW), excel("ZETA1", 2), len(excel.outside.commands)) == (NA, ZETA, 1)


def test_a_call_that_the_user_ends_is_not_repeated(opened):
    excel = opened()
    assert excel("ZETA1", 2) == ZETA
    threading.Timer(3, excel.outside.end_python).start()
    assert (excel(*SLOW), excel.outside.calls, len(excel.outside.commands)) == (NA, 2, 1)
    assert start.last_failure() == "it was ended, or crashed, during SLABTIME"


NEVER_REGISTERS = "import pythoncom; pythoncom.CoRegisterClassObject = lambda *_: 0"
DLL_GAVE_UP = "Could not activate"  # its words after two minutes, if Python has not ended itself


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        ("no DLL", "is not beside it"),
        ("no Python", "Could not create Python process"),
        ("no xlslab", "xlslab is not installed in that Python"),
        ({"numpy": "raise ImportError('DLL load failed')"}, "ImportError: DLL load failed"),
        ({"numpy": "import time; time.sleep(600)"}, "took over 20 s to load"),
        ({"sitecustomize": NEVER_REGISTERS}, "Excel did not connect"),
    ],
    ids=["no DLL", "no Python", "no xlslab", "a broken package", "a hang", "no connection"],
)
def test_each_failure_to_start_leaves_its_own_reason(opened, tmp_path, monkeypatch, fault, reason):
    python = environment(tmp_path / "env", fault if isinstance(fault, dict) else None)
    for path in {"no DLL": python.parents[1].glob("*.dll"), "no Python": [python]}.get(
        str(fault), ()
    ):
        path.unlink()
    excel = opened(python)
    assert excel("ZETA1", 2) == NA
    assert reason in excel("SLABWHY", "ZETA1", 2)
    assert DLL_GAVE_UP not in excel.outside.refusal

    monkeypatch.setenv("APPDATA", str(tmp_path))
    (installed := tmp_path / "Microsoft" / "Excel" / "XLSTART").mkdir(parents=True)
    shutil.copy(tmp_path / addin.FILE_NAME, installed)
    monkeypatch.setattr(installer.diagnosis, "why_no_xlslab", lambda _: "")
    assert any(reason in finding.text for finding in installer.examine() if finding.is_fault)
