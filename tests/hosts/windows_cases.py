"""Run by test_excel.py, in a process of its own, because Windows stays stubbed in it."""

import io
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.hosts.fake_excel import ComError, Excel, Module
from tests.hosts.fake_windows import ComRange, ComTime, import_xlwings
from xlslab.calling.declaration import FUNCTIONS
from xlslab.hosts import diagnosis
from xlslab.hosts.catalogue import catalogue
from xlslab.hosts.excel import in_vba, installer
from xlslab.xlsx.addresses import Area
from xlslab.xlsx.book import Book

xlwings = import_xlwings()

ENTRIES = catalogue(aliases=False)
MISSING, DIV0, SPILL, CALC = -2147352572, -2146826281, -2146826243, -2146826238


def call(name, *arguments):
    return xlwings.udfs.call_udf("xlslab.udfs", name, arguments)


def test_the_generated_vba_declares_every_function_once():
    code, module = io.StringIO(), xlwings.udfs.get_udf_module("xlslab.udfs", None)
    xlwings.udfs.generate_vba_wrapper("xlslab.udfs", module, code, SimpleNamespace(Name="a.xlam"))
    declared = Module("xlwings_udfs", code.getvalue()).functions
    assert declared == {entry.name: [in_vba(p.name) for p in entry.parameters] for entry in ENTRIES}
    assert "Function THETA(Bi, Fo, Optional pos, Optional shape, Optional terms)" in code.getvalue()
    assert "Function SLABWHY(func_name, ParamArray arguments())" in code.getvalue()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_through_the_call_path(name):
    function = FUNCTIONS[name]
    if "WALL" in name or name == "SLABPROP":
        assert call(name, *function.example) == [[pytest.approx(function.gives)]]
        return
    example = [value if isinstance(value, str) else float(value) for value in function.example]
    spare = len(function.arguments) - len(example)
    good = pytest.approx(function.gives, rel=1e-6 if name == "SLABSIM" else 1e-11)
    place = 1 if name == "SLABSIM" else 0
    argument, value = function.arguments[place].name, example[place]

    def given(cells):
        return call(name, *example[:place], cells, *example[place + 1 :], *[MISSING] * spare)

    assert given(value) == [[good]]
    assert call(name, *map(ComRange, example), *[ComRange(None)] * spare) == [[good]]
    assert given(ComRange(((value, value),))) == [[good, good]]
    assert given(ComRange(((value,), (value,)))) == [[good], [good]]
    assert given(((value, value), (value, value))) == [[good, good], [good, good]]
    assert given(MISSING) == given(ComRange(None)) == [[f"#VALUE! {argument} is blank"]]

    row = (value, None, DIV0, SPILL, CALC, True, ComTime(2026, 1, 2), "#NUM! k must be positive")
    [[first, *errors]] = given(ComRange((row,)))
    codes = ["#VALUE!", "#DIV/0!", "#SPILL!", "#CALC!", "#VALUE!", "#VALUE!", "#NUM!"]
    assert (first, [error.split()[0] for error in errors]) == (good, codes)


def test_a_column_with_a_row_gives_a_grid():
    column, row = ComRange(((2.0,), (4.0,))), ComRange(((1.0, 2.0),))
    assert call("DIFFUSIVITY", column, row, 1.0) == [[2, 1], [4, 2]]


def test_a_time_of_day_is_known_by_its_format():
    def fourier(t):
        return call("FOURIERNUM", 2.0, t, 1.0, 1.0, 1.0, MISSING)

    assert fourier(ComRange(1 / 3, "h:mm")) == [
        ["#VALUE! t must be a number, got the date or time 8:00:00"]
    ]
    assert fourier(ComRange(8.0, '0 "s"')) == [[8]]
    assert fourier(ComRange(((8.0, 9.0),), None)) == fourier((8.0, 9.0)) == [[8, 9]]


def test_slabwhy_and_tables():
    assert call("SLABWHY", "THETA", ComRange(((1.0,), (DIV0,))), 1.0, MISSING) == [
        ["OK"],
        ["Bi is #DIV/0!"],
    ]
    table = ComRange((("time", "air"), (0.0, 200.0), (None, None)))
    result = call("SLABSIM", 0.5, 28800.0, 40.0, table, 35.0, 1.37, 2000.0, 880.0, *[MISSING] * 3)
    assert result == [[pytest.approx(97.18439)]]


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """A Windows machine with a virtual environment. `options` configure each Excel it starts."""
    python = tmp_path / "my env" / "Scripts" / "python.exe"
    python.parent.mkdir(parents=True)
    python.touch()
    library = tmp_path / "my env" / f"xlwings64-{xlwings.__version__}.dll"
    library.touch()
    add_in = tmp_path / "Microsoft" / "Excel" / "XLSTART" / "xlslab.xlam"
    state = SimpleNamespace(add_in=add_in, python=python, library=library, options={}, started=[])

    def start(program):
        if program != "Excel.Application" or state.options is None:
            raise ComError("Invalid class string")
        state.started.append(Excel(add_in.parent, **state.options))
        return state.started[-1]

    monkeypatch.setenv("APPDATA", str(tmp_path))
    monkeypatch.setattr(sys.modules["win32com.client"], "DispatchEx", start)
    windows = SimpleNamespace(platform="win32", executable=str(python), version=sys.version)
    monkeypatch.setattr(installer, "sys", windows)
    monkeypatch.setattr(diagnosis, "sys", windows)
    monkeypatch.setattr(diagnosis, "can_import_xlslab", lambda _: True)
    yield state
    assert not any(excel.running for excel in state.started)


def faults():
    return [str(finding) for finding in installer.examine() if finding.is_fault]


def test_install_and_uninstall_can_be_repeated(run, machine):
    assert [run("install", "excel")[0] for _ in range(2)] == [0, 0]
    assert list(machine.add_in.parent.iterdir()) == [machine.add_in]
    assert machine.started[-1].help == {
        entry.name: ("xlslab", entry.summary, [p.help for p in entry.parameters])
        for entry in ENTRIES
    }
    book = Book.open(machine.add_in)
    rows = book.grid(Area("myaddin.conf", 1, 1, 2, 2))
    assert rows == [["Interpreter_Win", str(machine.python)], ["UDF Modules", "xlslab.udfs"]]
    assert "xl/vbaProject.bin" in book.package.parts
    assert faults() == []
    assert [run("uninstall", "excel")[0] for _ in range(2)] == [0, 0]
    assert not machine.add_in.exists()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"trusted": False}, "Trust Center Settings > Macro Settings"),
        ({"fails_at": "Import"}, "nothing was changed"),
        ({"fails_at": "Save"}, "nothing was changed"),
        (None, "could not be started"),
    ],
)
def test_a_failed_install_leaves_the_old_add_in(run, machine, options, cause):
    machine.add_in.parent.mkdir(parents=True)
    machine.add_in.write_text("the old one")
    machine.options = options
    status, _, errors = run("install", "excel")
    assert (status, cause in errors, len(errors.splitlines())) == (2, True, 1)
    assert [path.read_text() for path in machine.add_in.parent.iterdir()] == ["the old one"]
    assert run("uninstall", "excel")[0] == 0
    assert not machine.add_in.exists()


def test_an_add_in_that_is_in_use(run, machine, monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(Path, "replace", refuse)
    status, _, errors = run("install", "excel")
    assert (status, "Close Excel" in errors) == (2, True)
    assert list(machine.add_in.parent.iterdir()) == []


def test_a_missing_dll_stops_the_install(run, machine):
    machine.library.unlink()
    assert ".dll is not beside" in run("install", "excel")[2]
    assert not machine.add_in.exists()


def test_the_doctor_finds_what_has_changed(run, machine, monkeypatch):
    run("install", "excel")
    machine.python.unlink()
    machine.options = {"trusted": False}
    monkeypatch.setattr(installer, "_xlwings_release", lambda: "xlwings 9.9")
    upgraded, moved = faults()
    assert "but this is xlwings 9.9" in upgraded
    assert "has moved" in moved
    assert all("xlslab install excel" in fault for fault in faults())
    assert "Trust access to the VBA project" in str(installer.examine()[-1])
    machine.add_in.write_text("damaged")
    assert "cannot be read" in faults()[0]
