"""The add-in's VBA, run in an interpreter. None of this is Excel."""

import datetime
import time
from dataclasses import replace
from unittest import mock

import pytest
from pyopenvba import ExcelFile
from pyopenvba.apps.excel._model import Application, Range
from pyopenvba.interpreter import _preprocess
from pyopenvba.interpreter._objects import MemberSpec
from pyopenvba.interpreter._values import EMPTY, MISSING, NOTHING
from pyopenvba.interpreter._values import VBAErrorValue as Error
from pyvbaanalysis import analyze_office_file

from tests.hosts import naming
from tests.hosts.vba import AddIn, as_excel_passes, examples_in_cells, to_python
from xlslab.calling.declaration import FUNCTIONS
from xlslab.hosts import sheet
from xlslab.hosts.catalogue import catalogue
from xlslab.hosts.excel import addin, in_vba, server
from xlslab.hosts.excel.cells import is_clock_format

FOLDER = r"C:\Users\O'Neil & Co\my env"
PYTHON = rf"{FOLDER}\Scripts\python.exe"
DLL = f"xlwings{{}}-{addin.xlwings_version()}.dll"
VALUE, NUM, NA, DIV0, SPILL = map(Error, (2015, 2036, 2042, 2007, 2045))
ZETA = pytest.approx(1.0768739863118)
ENTRIES = catalogue(aliases=False)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    path = tmp_path_factory.mktemp("excel") / "xlslab.xlam"
    path.write_bytes(addin.build(PYTHON))
    return path


@pytest.fixture
def excel(built):
    return AddIn(built, [rf"{FOLDER}\{DLL.format(64)}"])


def provide(patch, name, kind, function, *parameters):
    """A member of Application that the interpreter lacks, or has only one value for."""
    spec = MemberSpec(name, kind, function, parameters=parameters)
    patch.setitem(Application._vba_members, name.lower(), spec)


def test_the_compiler_would_accept_it(built):
    assert {m: found for m, found in analyze_office_file(built).items() if found} == {}
    with ExcelFile(built) as file:
        code = "".join(map(file.get_module, file.module_names()))
    assert code.isascii()
    assert max(map(len, code.splitlines())) <= 1023


def test_names_and_help_obey_excel_and_vba():
    for entry in ENTRIES:
        assert naming.is_legal_function_name(entry.name)
        words = [entry.name, *(in_vba(parameter.name) for parameter in entry.parameters)]
        assert all(map(naming.is_legal_in_vba, words))
        assert len({word.lower() for word in words}) == len(words)
        assert all(
            0 < len(text) <= 255 for text in (entry.summary, *(p.help for p in entry.parameters))
        )
    assert not any(map(naming.is_legal_function_name, ["C1", "r", "R1C1", "XFD1", "SUM", "a b"]))
    assert not any(map(naming.is_legal_in_vba, ["Type", "to", "_x"]))


def test_every_example_typed_and_from_cells_in_one_round_trip_each(excel):
    for name, function in FUNCTIONS.items():
        cells = examples_in_cells(excel, function)
        expected = pytest.approx(function.gives, rel=1e-10)
        assert [excel(name, *function.example), excel(name, *cells)] == [expected] * 2, name
    assert len(excel.outside.requests) == 2 * len(FUNCTIONS)


def test_solving_and_fitting(excel):
    times = excel.cells("A1:A4", [[1], [2], [None], [3]])
    readings = excel.cells("B1:B4", [[40], [20], [None], [10]])
    rest, ln2 = (80, 0, 1, 1, 1), pytest.approx(0.69314718056)
    h, _, count = excel("SLABFIT", "h", readings, "LUMPEDT", 1, times, *rest)
    assert (h[:2], count) == (["h", ln2], ["readings", 3, ""])
    assert excel("SLABSOLVE", "t", 40, "LUMPEDT", 1, None, *rest) == ln2
    assert excel("SLABWHY", "THETA") == "Bi is blank"


def test_a_range_and_readings(excel):
    can, blank = (5, "beer", "can", 22, -18, "freezer"), [None] * 4
    log = excel.cells("A1:B3", [["time (min)", "T"], [20, 15], [None, None]])
    [[low, high]] = excel("SLABRANGE", "HOWLONG", *can, *blank, log)
    assert low < excel("HOWLONG", *can, *blank, "15 °C after 20 min") < high < 1.5 * low


def test_errors_are_real_element_by_element_and_slabwhy_agrees(excel):
    given = [2, None, -1, "8 h", True, DIV0, NA, " 2 "]
    column = excel.cells("A1:A8", [[cell] for cell in given])
    assert excel("ZETA1", column) == [[c] for c in (ZETA, VALUE, NUM, VALUE, VALUE, DIV0, NA, ZETA)]
    assert [why for [why] in excel("SLABWHY", "ZETA1", column)] == [
        "OK",
        "Bi is blank",
        'Bi must be 0 or more, or "inf", got -1',
        'Bi must be a number, got "8 h"',
        "Bi must be a number, got TRUE",
        "Bi is #DIV/0!",
        "Bi is #N/A",
        "OK",
    ]
    assert [excel("ZETA1", cell) for cell in ("", False, SPILL)] == [VALUE, VALUE, SPILL]
    assert excel("ZETA1", excel.cells("A1,A8")) == VALUE
    assert excel("ZETA1", 2, excel.cells("Z1")) == ZETA
    assert excel("DIFFUSIVITY", [[2], [4]], [1, 2], 1) == [[2, 1], [4, 2]]


@pytest.mark.parametrize("shown", ["h:mm", "[h]:mm:ss", "yyyy-mm-dd", "mm:ss.0"])
def test_a_date_or_time_is_refused_by_the_function_and_by_slabwhy(excel, shown):
    excel.cells("A1:B3", [[8.123456, 8], [8, 8], [8, 1 / 3]])
    excel.cells("A1", number_format="$0.00")
    excel.cells("A2", number_format='0 "s"')
    arguments = (2, excel.cells("B3", number_format=shown), 1, 1, 1)
    assert excel("FOURIERNUM", *arguments) == VALUE
    assert "got the date or time 8:00:00" in excel("SLABWHY", "FOURIERNUM", *arguments)
    found = excel("FOURIERNUM", 2, excel.cells("A1:B3"), 1, 1, 1)
    assert found == [[8.123456, 8], [8, 8], [8, VALUE]]


def test_whole_columns_and_rows_cost_their_used_part_and_line_up(excel):
    excel.excel.evaluate("Worksheets.Add(After:=Worksheets(1))")
    excel.cells("B2:B3", [[2], [4]])
    excel.cells("A2", 2, sheet=2)
    found = excel("DIFFUSIVITY", excel.cells("B:B"), excel.cells("A:A", sheet=2), 1)
    assert found == [[VALUE], [1], [VALUE]]
    assert [len(values) for values, *_ in excel.outside.requests[0][:2]] == [3, 2]
    assert excel("DIFFUSIVITY", excel.cells("3:3"), excel.cells("2:2", sheet=2), 1) == [[VALUE] * 2]
    assert excel("ZETA1", excel.cells("D9:D1048576")) == VALUE


def test_one_python_serves_all_workbooks_and_none_can_choose_it(excel):
    excel("ZETA1", 2)
    excel.excel.add_workbook()
    settings = excel.excel.evaluate("ActiveWorkbook.Worksheets(1)")
    settings.vba_set("Name", "myaddin.conf")
    excel.cells("A1:B1", [["Interpreter_Win", "other.exe"]])
    excel.outside.is_alive = False  # so that the command is made again
    assert excel("ZETA1", 2) == excel("ZETA1", 2) == ZETA
    first, second = excel.outside.commands
    assert (first[:-1], first[-1], second[-1]) == (second[:-1], "1", "2")
    assert first.startswith(f'"{PYTHON}" -E -P -c "')


@pytest.mark.parametrize("bits", [32, 64])
@pytest.mark.parametrize("folder", [r"C:\Zoë\熱🔥", r"D:\a$(b)"])
def test_both_widths_of_excel_and_any_path(tmp_path, monkeypatch, bits, folder):
    monkeypatch.setitem(_preprocess.DEFAULT_CONSTANTS, "Win64", bits == 64)
    (tmp_path / "a.xlam").write_bytes(addin.build(rf"{folder}\python.exe"))
    units = folder.replace("🔥", "\ud83d\udd25")  # VBA's text is UTF-16
    excel = AddIn(tmp_path / "a.xlam", [rf"{units}\{DLL.format(bits)}"])
    assert excel("ZETA1", 2) == ZETA
    [command] = excel.outside.commands
    assert (command.startswith('"short:'), command.count("$(")) == (True, 1)
    assert addin.read_record(tmp_path / "a.xlam")["interpreter"] == rf"{folder}\python.exe"


def test_a_python_that_cannot_start_is_tried_once_and_points_to_the_doctor(excel, monkeypatch):
    def at(seconds):
        excel.excel.freeze_clock(datetime.datetime(2030, 1, 1) + datetime.timedelta(0, seconds))

    provide(monkeypatch, "Visible", "property", lambda _: True)
    excel.outside.start_failure = "Python process exited.\nCommand: …\nAccess is denied."
    for second in range(0, 100, 20):
        at(second)
        assert excel("ZETA1", 2) == NA
    why = excel("SLABWHY", "ZETA1", 2)
    assert excel.outside.noted == "Python process exited. Access is denied."
    assert why == f"xlslab's Python does not answer ({excel.outside.noted}); run xlslab doctor"
    assert len(excel.outside.commands) == len(excel.excel.dialogs) == 1
    assert why in str(excel.excel.dialogs)
    excel.outside.start_failure = ""
    at(200)
    assert excel("ZETA1", 2) == ZETA


def test_a_missing_dll_is_not_searched_for_and_a_hidden_excel_shows_no_box(built):
    excel = AddIn(built, [])
    assert f"{DLL.format(64)} is not beside it" in excel("SLABWHY", "ZETA1", 2)
    assert excel.outside.commands == excel.excel.dialogs == []


def test_a_fault_in_python_spoils_only_its_own_call(excel, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sheet, "call", lambda *_: 1 / 0)
        assert excel("ZETA1", 2) == VALUE
        assert "unexpected ZeroDivisionError" in excel("SLABWHY", "ZETA1", 2)
    assert (excel("ZETA1", 2), len(excel.outside.commands)) == (ZETA, 1)


@pytest.mark.parametrize("shown", ["0.0 K", "0 Pa", "0.0 kJ", "#,##0 m", "0.00 kg", "0 h"])
def test_a_unit_in_a_number_format_is_no_clock(shown):
    assert not is_clock_format(shown)


def test_a_repeated_request_costs_no_second_solve_and_a_changed_one_does(excel, monkeypatch):
    monkeypatch.setattr(sheet, "call", spy := mock.Mock(wraps=sheet.call))
    assert [excel("ZETA1", Bi) for Bi in (2, -1, 2, -1)] == [ZETA, NUM] * 2
    assert spy.call_count == 2
    assert excel("ZETA1", 1) != excel("ZETA1", True) == VALUE


@pytest.mark.parametrize("address", ["A2", "A1:A3"])
def test_cells_that_await_calculation_cost_no_solve_and_give_no_number(excel, monkeypatch, address):
    excel.cells("A1", 2)
    excel.cells("B9", 1)  # the interpreter's sheet ends at its last value
    excel.cells("A2").vba_set("Formula", "=A1")
    cells, value2 = excel.cells(address), Range._vba_members["value2"]
    with monkeypatch.context() as patch:  # as Excel shows them to a function that it calls early
        early = EMPTY if address == "A2" else as_excel_passes([[2], [EMPTY], [EMPTY]])
        patch.setitem(Range._vba_members, "value2", replace(value2, getter=lambda _: early))
        assert excel("ZETA1", cells) == excel("SLABSOLVE", "Bi", 1, "ZETA1", cells) == NA
    assert excel.outside.requests == []
    assert excel("ZETA1", cells) == (ZETA if address == "A2" else [[ZETA], [ZETA], [VALUE]])


def test_a_whole_columns_result_does_not_grow_with_the_sheet(excel):
    excel.cells("B1:B2", [[2], [2]])
    excel.cells("D2:D3", [[1], [1]])  # where that result has spilt
    assert excel("ZETA1", excel.cells("B:B")) == [[ZETA], [ZETA]]


def test_a_slow_call_is_given_up_and_a_recalculation_waits_only_twice(excel, monkeypatch):
    def slow(*_):
        calls.append(1)
        for _ in range(500):  # it ends, so that a broken limit fails the test and hangs nothing
            time.sleep(0.01)
        return [[0.0]]

    calls = []
    with monkeypatch.context() as patch:
        patch.setenv("XLSLAB_TIMEOUT", "0.1")
        patch.setattr(sheet, "call", slow)
        assert [excel("ZETA1", Bi) for Bi in (1, 1, 2, 3, 4)] == [NA] * 5
        assert "ran out of time" in excel("SLABWHY", "ZETA1", 1)
    monkeypatch.setattr(server, "REST", -1)
    assert (len(calls), excel("ZETA1", 2)) == (2, ZETA)


def test_help_is_given_once_a_workbook_is_active(excel, monkeypatch):
    described, timers = [], []

    def macro_options(_, macro, description, category, arguments):
        described.append((macro, description, category, list(to_python(arguments))))

    def on_time(_, when, macro, latest, schedule):
        timers.append((when, macro)) if schedule is MISSING else timers.remove((when, macro))

    names = ("Macro", "Description", "Category", "ArgumentDescriptions")
    provide(monkeypatch, "MacroOptions", "method", macro_options, *names)
    provide(
        monkeypatch,
        "OnTime",
        "method",
        on_time,
        "EarliestTime",
        "Procedure",
        "LatestTime",
        "Schedule",
    )
    with monkeypatch.context() as patch:
        provide(patch, "ActiveWorkbook", "property", lambda _: NOTHING)
        excel("ThisWorkbook.Workbook_Open")
        excel("ThisWorkbook.Workbook_BeforeClose", False)
        assert timers == described == []
        excel("ThisWorkbook.Workbook_Open")
    excel(timers.pop()[1].removeprefix("'xlslab.xlam'!"))
    assert timers == []
    assert described == [
        (f"'xlslab.xlam'!{e.name}", e.summary, "xlslab", [p.help for p in e.parameters])
        for e in ENTRIES
    ]
