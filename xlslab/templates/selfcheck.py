"""Every function called live beside its known value, to prove an installation."""

from openpyxl import Workbook

from xlslab.templates.parts.common import Template, sentence
from xlslab.templates.parts.examples import examples
from xlslab.templates.parts.page import ALARM, Page

FIRST = 8

# Each function's example is a single value, so these try what else a host must get right.
_HOST_CHECKS = (
    ("Ranges", "=SUM(DIFFUSIVITY({2;4},{1,2},1))", 9),
    ("Infinity", '=ZETA1("inf","sphere")', 3.14159265359),
    ("Text numbers", '=DIFFUSIVITY(" 1,5 ",1,1)', 1.5),
    ("Bad input", "=IF(ISNUMBER(ZETA1(-1)),0,1)", 1),
)


def build(workbook: Workbook, portable: bool) -> None:
    subtitle = (
        "Stored results prove nothing: enable editing, then recalculate with Ctrl+Alt+F9 "
        "(in Calc, Ctrl+Shift+F9)."
    )
    page = Page(workbook, "Selfcheck", "Do the functions work here?", subtitle, columns=5)
    page.widths(B=18, C=66, D=25, E=25, F=9)
    checks = [*((e.name, e.example, e.gives) for e in examples(portable)), *_HOST_CHECKS]
    page.row("B7", ("Function", "Call"), "prose header")
    page.row("D7", ("Result", "Expected", "Check"), "header")
    for row, (name, formula, expected) in enumerate(checks, FIRST):
        page.put(f"B{row}", name, "prose")
        page.text(f"C{row}", formula)
        page.row(f"D{row}", (formula, expected))
        test = f"ABS(D{row}/E{row}-1)<0.000000001"
        test = f"D{row}=E{row}" if isinstance(expected, str) else test
        page.put(f"F{row}", f'=IF(IFERROR({test},FALSE),"ok","FAIL")')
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
    counts = {"good": f'COUNTIF({marks},"ok")', "all": f"ROWS({marks})"}
    tally = sentence("{good} of {all} checks pass.", **counts)
    page.summary(f'={tally}&IF(verdict="PASS",""," {advice}")')
    page.highlight(marks, f'F{FIRST}="FAIL"', *ALARM)
    for banner in ("B3", "B5"):
        page.highlight(banner, '$B$5<>"PASS"', *ALARM)


TEMPLATE = Template(
    "every function beside its known value, with one pass or fail cell",
    build,
    "{verdict}: {summary}\nThat was xlslab's own engine. Open the file to check your spreadsheet.",
)
