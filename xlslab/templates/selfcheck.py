"""Every function called live beside its known value, to prove an installation."""

from typing import Any

from openpyxl import Workbook

from xlslab.templates.parts.common import Template
from xlslab.templates.parts.examples import examples
from xlslab.templates.parts.page import Page, block
from xlslab.templates.parts.styles import ALARM
from xlslab.templates.parts.words import sentence

FIRST = 8

# Each function's example is made of typed values, so these try what else a host must get right.
_CELLS: dict[str, tuple[str, list[list[Any]]]] = {
    "check_number": ("A number", [[4]]),
    "check_text": ("A number as text", [["2"]]),
    "check_blank": ("A blank", [[]]),
    "check_range": ("A range", [[2], [4], [6]]),
    "check_gap": ("One with a gap", [[2], [], [6]]),
    "check_table": (
        "A table with a spare row",
        [["thickness (mm)", "k", "rho", "cp"], [100, 1.8, 2400, 1000], [], [50, 0.04, 30, 1400]],
    ),
}
_HOST_CHECKS = (
    ("Arrays", "=SUM(DIFFUSIVITY({2;4},{1,2},1))", 9),
    ("Infinity", '=ZETA1("inf","sphere")', 3.14159265359),
    ("Text numbers", '=DIFFUSIVITY(" 1,5 ",1,1)', 1.5),
    ("Bad input", "=IF(ISNUMBER(ZETA1(-1)),0,1)", 1),
    ("A time in a cell", "=FOURIERNUM(2,check_number,1,1,1)", 4),
    ("Text in a cell", "=DIFFUSIVITY(check_number,check_text,1)", 2),
    ("A blank cell", "=BIOTNUM(check_number,1,1,check_blank)", 2),
    ("A range", "=SUM(DIFFUSIVITY(check_range,2,1))", 6),
    ("A gap in a range", "=INDEX(DIFFUSIVITY(check_gap,2,1),3,1)", 3),
    # xlwings' own add-in gives an error as text.
    ("An error", '=IF(ISNA(ZETA1(NA())),1,N(LEFT(ZETA1(NA()),4)="#N/A"))', 1),
)
_TABLE_CHECK = ("A table", '=WALLT(check_table,"back of 1",7200,20,{120,25},{20,8})', 49.8208685572)


def build(workbook: Workbook, portable: bool) -> None:
    subtitle = (
        "Stored results prove nothing: enable editing, then recalculate with Ctrl+Alt+F9 "
        "(in Calc, Ctrl+Shift+F9)."
    )
    page = Page(workbook, "Selfcheck", "Do the functions work here?", subtitle, columns=5)
    page.widths(B=18, C=100, D=25, E=25, F=9)
    checks = [*((e.name, e.example, e.gives) for e in examples(portable)), *_HOST_CHECKS]
    checks += [] if portable else [_TABLE_CHECK]
    _add_cells(workbook)
    page.row("B7", ("Function", "Call"), "prose header")
    page.row("D7", ("Result", "Expected", "Check"), "header")
    for row, (name, formula, expected) in enumerate(checks, FIRST):
        page.put(f"B{row}", name, "prose")
        page.text(f"C{row}", formula)
        is_text = isinstance(expected, str)
        page.row(f"D{row}", (formula, expected), "prose" if is_text else "value")
        test = f"D{row}=E{row}" if is_text else f"ABS(D{row}/E{row}-1)<0.000000001"
        page.put(f"F{row}", f'=IF(IFERROR({test},FALSE),"ok","FAIL")', height=32 if is_text else 0)
    marks = f"F{FIRST}:F{FIRST + len(checks) - 1}"
    page.put(
        "B5",
        f'=IF(COUNTIF({marks},"ok")=ROWS({marks}),"PASS","FAIL")',
        "summary",
        name="verdict",
        height=26,
    )
    advice = (
        "This edition needs Excel 365, Excel 2024 or Excel for the web."
        if portable
        else "Run xlslab doctor."
    )
    counts = {
        "good": f'COUNTIF({page.reference(marks)},"ok")',
        "all": f"ROWS({page.reference(marks)})",
    }
    tally = sentence("{good} of {all} checks pass.", **counts)
    page.summary(f'={tally}&IF(verdict="PASS",""," {advice}")', portable=portable)
    page.highlight(marks, f'F{FIRST}="FAIL"', *ALARM)
    for banner in ("B3", "B5"):
        page.highlight(banner, '$B$5<>"PASS"', *ALARM)


def _add_cells(workbook: Workbook) -> None:
    subtitle = "The last checks refer to these. Leave them as they are."
    page = Page(workbook, "Cells", "Cells for the checks", subtitle, columns=5, width=15)
    page.widths(B=26)
    row = 4
    for name, (label, rows) in _CELLS.items():
        page.put(f"B{row}", label, "label")
        for offset, values in enumerate(rows):
            page.row(f"C{row + offset}", values)
        page.name(name, block(f"C{row}", len(rows), len(rows[0]) or 1))
        row += len(rows) + 1


TEMPLATE = Template(
    "every function beside its known value, with one pass or fail cell",
    build,
    "{verdict}: {summary}\nThat was xlslab's own engine. Open the file to check your spreadsheet.",
)
