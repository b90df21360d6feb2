"""Building an .xlam by the steps of xlwings' "Custom Add-ins" guide, in an Excel of our own."""

import atexit
import contextlib
import importlib.metadata
import io
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from xlslab.files import write_atomically
from xlslab.hosts import diagnosis
from xlslab.hosts.diagnosis import Finding
from xlslab.problems import Problem
from xlslab.xlsx.addresses import Area
from xlslab.xlsx.book import Book

TITLE = "Excel"

_FILE_NAME = "xlslab.xlam"
_SETTINGS_SHEET = "myaddin.conf"  # fixed by the VBA in xlwings' quickstart add-in
_INSTALL = "Close Excel, then run: xlslab install excel"
_ELSEWHERE = (
    "the add-in needs Excel for Windows. For Excel on a Mac or the web use "
    "xlslab new --portable, and for Calc use xlslab install libreoffice"
)
_TRUST = (
    "in Excel, open File > Options > Trust Center > Trust Center Settings > Macro Settings, tick "
    '"Trust access to the VBA project object model" and close Excel'
)


def install() -> str:
    _require_windows()
    if fault := _missing_library():
        raise Problem(f"{fault.text}. {fault.remedy}")
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        _private_excel() as excel,
    ):
        if not _is_trusted(excel.Workbooks(1)):
            raise Problem(f"VBA project access is off: {_TRUST}, then run this again")
        draft, destination = Path(folder, _FILE_NAME), Path(excel.StartupPath, _FILE_NAME)
        _build(excel, draft)
        content = draft.read_bytes()
    destination.parent.mkdir(parents=True, exist_ok=True)
    try:
        write_atomically(destination, content)
    except Problem as problem:
        raise Problem(f"{problem}. {_INSTALL}") from None
    return (
        f"Installed {destination}. You can turn VBA project access off again.\n"
        "Restart Excel, then check it with the workbook from: xlslab new selfcheck"
    )


def uninstall() -> str:
    _require_windows()
    path, _ = _survey()
    try:
        path.unlink()
    except FileNotFoundError:
        return "The add-in is not installed; nothing to remove."
    except PermissionError:
        raise Problem(f"{path} is in use; close Excel and try again") from None
    return f"Removed {path}."


def examine() -> list[Finding]:
    if sys.platform != "win32":
        return [Finding(_ELSEWHERE)]
    path, trusted = _survey()
    findings = (
        _examine_add_in(path)
        if path.exists()
        else [Finding("the add-in is not installed", _INSTALL)]
    )
    if trusted is None:
        findings.append(Finding("Excel could not be started; it may not be installed"))
    elif not trusted:
        findings.append(Finding("VBA project access is off", f"Only installing needs it: {_TRUST}"))
    return [*findings, *filter(None, [_missing_library()])]


def _examine_add_in(path: Path) -> list[Finding]:
    try:
        rows = Book.open(path).grid(Area(_SETTINGS_SHEET, 1, 1, 20, 2))
        settings = {str(key): str(value) for key, value in rows}
    except (Problem, KeyError, ValueError):
        return [Finding(f"{path} cannot be read", _INSTALL, is_fault=True)]
    record = {
        "interpreter": settings.get("Interpreter_Win", ""),
        "functions": settings.get("xlslab functions", ""),
    }
    findings = [Finding(f"{path} is installed, and runs {record['interpreter']}")]
    if (built_with := settings.get("xlslab built with")) != _xlwings_release():
        change = f"it was built with {built_with}, but this is {_xlwings_release()}"
        findings.append(Finding(change, _INSTALL, is_fault=True))
    return [*findings, *diagnosis.compare_record(record, _INSTALL)]


def _build(excel: Any, path: Path) -> None:
    import xlwings

    # At exit xlwings kills every Excel in which it sees no workbook window, which can be a user's.
    atexit.unregister(xlwings._xlwindows.cleanup)
    shutil.copyfile(Path(xlwings.__file__).with_name("quickstart_addin.xlam"), path)
    record = diagnosis.build_record()
    settings = {
        "Interpreter_Win": record["interpreter"],
        "UDF Modules": "xlslab.udfs",
        "ADD_WORKBOOK_TO_PYTHONPATH": "false",  # or a stray numpy.py beside a workbook would run
        "xlslab built with": _xlwings_release(),
        "xlslab functions": record["functions"],
    }
    add_in = excel.Workbooks.Open(str(path))
    try:
        add_in.IsAddin = False
        sheet = add_in.Worksheets(f"_{_SETTINGS_SHEET}")
        sheet.Name = _SETTINGS_SHEET
        sheet.UsedRange.ClearContents()
        cells = sheet.Range(f"A1:B{len(settings)}")
        cells.NumberFormat = "@"
        cells.Value = tuple(settings.items())
        add_in.IsAddin = True
        # The add-in's own import macro makes this call, but shows a failure in a modal dialog.
        with contextlib.redirect_stdout(io.StringIO()):
            xlwings.import_udfs("xlslab.udfs", add_in)
        add_in.VBProject.VBComponents("xlwings_udfs")  # xlwings' fallback can miss the add-in
        add_in.Save()
    finally:
        add_in.Close(SaveChanges=False)


@contextlib.contextmanager
def _private_excel() -> Iterator[Any]:
    """A new, invisible Excel with one blank workbook. It loads none of the user's files."""
    import pywintypes
    from win32com.client import DispatchEx

    try:
        excel = DispatchEx("Excel.Application")
    except pywintypes.com_error:
        raise Problem("Excel could not be started; is the desktop Excel installed?") from None
    try:
        excel.DisplayAlerts = False
        excel.Workbooks.Add()  # MacroOptions fails while no workbook is open
        yield excel
    except pywintypes.com_error as error:
        raise Problem(f"Excel refused a step, and nothing was changed: {error}") from None
    finally:
        with contextlib.suppress(pywintypes.com_error):
            excel.Quit()


def _survey() -> tuple[Path, bool | None]:
    """Where the add-in belongs, and whether VBA access is on; None if Excel does not start."""
    try:
        with _private_excel() as excel:
            return Path(excel.StartupPath, _FILE_NAME), _is_trusted(excel.Workbooks(1))
    except Problem:
        return Path(
            os.environ.get("APPDATA", ""), "Microsoft", "Excel", "XLSTART", _FILE_NAME
        ), None


def _is_trusted(workbook: Any) -> bool:
    import pywintypes

    try:
        return workbook.VBProject.VBComponents.Count > 0
    except pywintypes.com_error:
        return False


def _missing_library() -> Finding | None:
    """The add-in's VBA loads xlwings' DLL from the interpreter's folder, or from the one above."""
    name = f"xlwings64-{importlib.metadata.version('xlwings')}.dll"
    if any((folder / name).exists() for folder in Path(sys.executable).parents[:2]):
        return None
    remedy = "Install xlslab in a virtual environment, or with uv tool install, and not with --user"
    return Finding(f"{name} is not beside {sys.executable}", remedy, is_fault=True)


def _xlwings_release() -> str:
    return f"xlwings {importlib.metadata.version('xlwings')}"


def _require_windows() -> None:
    if sys.platform != "win32":
        raise Problem(_ELSEWHERE)
