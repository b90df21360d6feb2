"""xlslab calc --portable, on a user's own workbook."""

from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from openpyxl.packaging.relationship import Relationship
from openpyxl.workbook.external_link.external import ExternalBook, ExternalLink
from pyofficeeditor.excel import Workbook

from tests.hosts import iron
from tests.hosts.books import parts, workbook
from xlslab.xlsx.book import Book

CALLS = {
    r"'C:\Users\O''Neil\XLSTART\xlslab.xlam'!ZETA1(Bi)": "ZETA1(Bi)",
    "C1(Bi) + C1": "C_1(Bi) + C1",
    'ORG.XLSLAB.IMPL.THETA(30,0.2)+LEN("C1(")': 'THETA(30,0.2)+LEN("C1(")',
    "_xludf.slabwidth(95,28800,40,200,35,1.37,2000,880)": "SLABWIDTH(95,28800,40,200,35,1.37,2000,880)",  # noqa: E501
    "root": "root",
}
AT_BI_2 = [1.0768739863, 1.1784557873, 3.7944998203, 0.5092014575, 1.0768739863]


@pytest.fixture
def converted(run):
    with xlsxwriter.Workbook("in.xlsx") as book:
        sheet = book.add_worksheet("Mine")
        book.define_name("Bi", "=Mine!$B$1")
        book.define_name("root", "=_xludf.ZETA1(Bi)")
        sheet.write("B1", 1, book.add_format({"bold": True}))
        sheet.write_column("A1", [f"={formula}" for formula in CALLS])
        sheet.conditional_format("B1", {"type": "formula", "criteria": "=_xludf.C1(B1)>1"})
        sheet.write_comment("B1", "Biot")
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Mine!$A$1:$A$5"})
        sheet.insert_chart("D2", chart)
    assert run("calc", "in.xlsx", "--portable", "-o", "out.xlsx")[::2] == (0, "")
    return Path("out.xlsx")


def test_only_calls_and_names_change_and_it_can_be_repeated(run, converted):
    assert [formula.text for formula in Book.open(converted).formulas] == list(CALLS.values())
    before, after = parts("in.xlsx"), parts(converted)
    changed = {name for name in before | after if before[name] != after[name]}
    assert changed == {"xl/workbook.xml", "xl/worksheets/sheet1.xml"}
    assert not any(b"_xludf" in part for part in after.values())
    assert run("calc", converted, "--portable", "-o", "again.xlsx")[0] == 0
    assert parts("again.xlsx") == after


def test_it_calculates_in_ironcalc(converted):
    model = iron.load(converted)
    model.update_cell_with_number(0, 1, 2, 2)
    model.evaluate()
    # IronCalc has no names that stand for formulas, which the last row uses.
    assert [model.get_cell_value(0, row, 1) for row in range(1, 5)] == pytest.approx(AT_BI_2[:4])


def test_it_calculates_in_pyofficeeditor(converted):
    with Workbook.open(converted) as book:
        sheet = book["Mine"]
        sheet["B1"].value = 2
        book.calculate()
        assert [sheet[f"A{row}"].value for row in range(1, 6)] == pytest.approx(AT_BI_2)


@pytest.mark.parametrize(("formula", "stays"), [("=[1]!ZETA1(2)", False), ("=[1]!OTHER(2)", True)])
def test_the_link_to_the_add_in_goes_once_nothing_uses_it(run, formula, stays):
    book, link = openpyxl.Workbook(), ExternalLink(ExternalBook(id="rId1"))
    target = r"file:///C:\Users\me\XLSTART\xlslab.xlam"
    link.file_link = Relationship(type="externalLinkPath", Target=target, TargetMode="External")
    book._external_links.append(link)
    book.active["A1"] = formula
    book.save("in.xlsx")
    run("calc", "in.xlsx", "--portable", "-o", "out.xlsx")
    assert any(b"external" in part for part in parts("out.xlsx").values()) == stays
    assert openpyxl.load_workbook("out.xlsx").active["A1"].value == (
        formula if stays else "=ZETA1(2)"
    )


@pytest.mark.parametrize(
    ("cells", "names", "cause"),
    [
        ({"B2": "=1+SLABSIM(1)", "C3": "=[1]!SLABSIM(1)"}, {}, "SLABSIM in Sheet!B2, Sheet!C3"),
        ({}, {"why": 'SLABWHY("ZETA1",1)'}, "SLABWHY in the name why"),
        ({}, {"theta": "Sheet!$B$2"}, "the name of theta (Sheet!$B$2)"),
        ({}, {"C_1": "_xlfn.LAMBDA(_xlpm.x,1)"}, "the name of C_1"),
    ],
)
def test_what_cannot_be_portable_is_refused_by_name(run, cells, names, cause):
    Path("in.xlsx").write_bytes(workbook(cells, names))
    status, _, errors = run("calc", "in.xlsx", "--portable", "-o", "out.xlsx")
    assert (status, Path("out.xlsx").exists()) == (2, False)
    assert cause in errors
