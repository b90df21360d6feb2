"""Where the engine differs from Excel, a result is right or reported.

Expected values are from arithmetic, or from Microsoft's description of each function.
"""

import math

import pytest

from tests.hosts.books import edited, results, workbook
from xlslab.calling.errors import CellError
from xlslab.hosts.headless.calculation import Calculation
from xlslab.xlsx.book import Book

X, Y = (100, 200, 300, 400, 500), (12.1, 13.9, 16.2, 17.8, 20.3)
DATA = {f"{c}{r}": v for c, values in (("A", X), ("B", Y)) for r, v in enumerate(values, 1)}
DATA |= {"G1": 1, "G2": "=1/0", "G3": "=ZETA1(-1)", "G4": 4, "G5": 5, "H1": "=0.1+0.2"}


def result(formula, where="E2", swaps=()):
    content = edited(workbook(DATA | {where: f"={formula}"}), *swaps)
    found = Calculation(Book.from_bytes(content)).results
    return next(value for place, value in found.items() if place.address == where[:2])


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("INDEX(LINEST(B1:B5,A1:A5,,TRUE),1,2)", 9.97),
        ("INDEX(LINEST(B1:B5,,,),1)", 2.03),
        ("TREND(B1:B5,A1:A5,600,)", 22.15),
        ("SUM(TREND(B1:B5,A1:A5,,))", sum(Y)),
        ("GROWTH({2;4;8},,4,)", 16),
        ("INDEX(LOGEST({6;12;24},{1;2;3},,FALSE),2)", 3),
        ("SUM(_xlfn.SEQUENCE(,3,,2))", 9),
        ("SUM(_xlfn.TAKE(A1:B5,,1))", 1500),
        ("ADDRESS(2,3,,)", "$C$2"),
        ("IFERROR(VLOOKUP(250,A1:B5,2,),-1)", -1),
        ("SUMPRODUCT(1/ROW(A1:A4)^2)", 205 / 144),
        ("SUMPRODUCT(COLUMN(B1:D1)*ROW(2:3))", 45),
        ('SUMPRODUCT(ROW(INDIRECT("1:4")))', 10),
        ("SUMPRODUCT((A1:A5=300)*ROW(A1:A5))", 3),
        ("ROW()*10+COLUMN()", 25),
        ("FLOOR(7.1,0.1)", 7.1),
        ("FLOOR(-10,-3)", -9),
        ("FLOOR(-10,3)", -12),
        ("FLOOR(10,-3)", "#NUM!"),
        ("CEILING(2.1,0.3)", 2.1),
        ("CEILING(-2.5,-2)", -4),
        ("SUMPRODUCT(CEILING(B1:B2,0.5))", 26.5),
        ("_xlfn.FLOOR.MATH(0.3,0.1)", 0.3),
        ("_xlfn.FLOOR.MATH(-5.5,2,1)", -4),
        ("_xlfn.CEILING.MATH(-5.5,,1)", -6),
        ("_xlfn.CEILING.PRECISE(2.1,-0.3)", 2.1),
        ("INT(0.3/0.1)", 3),
        ('IF(0.1*3<=0.3,"ok","FAIL")', "ok"),
        ("H1=0.3", True),
        ("H1>0.3", False),
        ("1.00000000000001>1", True),
        ("SUMPRODUCT(--(A1:A5*0.007=0.7))", 1),
        ("1-0.9-0.1", 0),
        ('"T = "&0.1+0.2', "T = 0.3"),
        ('1/3&""', "0.333333333333333"),
        ('2^80&"|"&1E-25', "1.20892581961463E+24|1E-25"),
        ('CONCATENATE(H1," ",1=1)', "0.3 TRUE"),
        ('_xlfn.TEXTJOIN("/",,H1:H2,H1)', "0.3/0.3"),
        ("LEN(H1)", 3),
        ("LOOKUP(600,A1:A9,B1:B9)", 20.3),
        ("LOOKUP(250,A:A,B:B)", 13.9),
        ("LOOKUP(600,A1:B9)", 20.3),
        ('LOOKUP(2,1/(A1:A9<>""),B1:B9)', 20.3),
        ("SUMPRODUCT(LOOKUP({150,999},A1:A9,B1:B9))", 32.4),
        ("LOOKUP(50,A1:A9,B1:B9)", "#N/A"),
        ('CONVERT(8,"hr","sec")', 28800),
        ('CONVERT(1,"BTU","kJ")', 1.05505585262),
        ('CONVERT(32,"F","C")', 0),
        ('CONVERT(100,"C","Rank")', 671.67),
        ('CONVERT(1,"ft2","cm^2")', 929.0304),
        ('CONVERT(1,"gal","l")', 3.785411784),
        ('CONVERT(1,"atm","kPa")', 101.325),
        ('CONVERT(1,"m","kg")', "#N/A"),
        ("SUMPRODUCT(SUMIF(A1:A5,{100,200},B1:B5))", 26),
        ('SUM(SUMIFS(B1:B5,A1:A5,{">400","<200"},B1:B5,">0"))', 32.4),
        ("SUMPRODUCT(1/COUNTIF(A1:A5,A1:A5))", 5),
        ('SUMIF(A1:A2,">0",G1:G2)', "#DIV/0!"),
        ('SUMIF(A1:A5,">0",G1)', "#DIV/0!"),
        ('AVERAGEIFS(G1:G5,A1:A5,">200")', "#NUM!"),
        ("_xlfn.MAXIFS(G:G,A:A,200)", "#DIV/0!"),
        ('SUMIF(A1:A5,">300",G1:G5)', 9),
        ('SUMIF(G1:G5,">1")', 9),
        ('COUNTIF(G1:G5,"#DIV/0!")', 1),
        ('SUMIF(G1:G5,"<>1",A1:A5)', 1400),
        ("SUMPRODUCT(MATCH({200,400},A1:A5,0))", 6),
        ("SUM(LARGE(A1:A5,{1,2}))", 900),
        ("SLOPE(LN(A1:A2),{0;1})", math.log(2)),
        ("_xlfn.T.INV.2T(0.05,4.6)", 2.776445105),
        ("MODE({2,2,1,1})", 2),
        ("SUM(_xlfn.TAKE(A1:A5,0))", "#CALC!"),
        ("INDEX(A1:B5,0,2)", 13.9),
        ("_xlfn.SINGLE(A1:A5)*2", 400),
        ("IFERROR(nosuch,7)", 7),
        ("SUBTOTAL(109,A1:A5)", 1500),
    ],
)
def test_right(formula, expected):
    found = result(formula)
    if isinstance(found, CellError):
        assert "not calculated" not in found.reason
        found = found.code
    assert found == (expected if isinstance(expected, str) else pytest.approx(expected, 1e-9, 0))


def test_an_array_formula_knows_its_own_rows():
    assert results({"E2:E4": "=ROW()"}) == {"E2": 2, "E3": 3, "E4": 4}


HIDDEN = [('<row r="3"', '<row hidden="1" r="3"')]


@pytest.mark.parametrize(
    ("formula", "swaps", "cause"),
    [
        ("SUBTOTAL(9,A1:A5)", HIDDEN, "hidden"),
        ("_xlfn.AGGREGATE(9,5,A:A)", HIDDEN, "hidden"),
        ("YEAR(A1)", [("<workbookPr/", '<workbookPr date1904="true"/')], "1904"),
        ("A1/3", [("<calcPr", '<calcPr fullPrecision="0"')], "as displayed"),
        ("(E2+100)/2", [("<calcPr", '<calcPr iterate="1"')], "circular"),
        ("DOLLAR(A1:A5)", [], "array formula"),
        ('A:A&"/"&B:B', [], "array formula"),
        ("SUM(A1:A5*2)", [], "array formula"),
        ("SUMPRODUCT(IF(A1:A5>100,B1:B5))", [], "array formula"),
        ('TEXT(A1,"0.0"&"E+00")', [], "scientific"),
        ('TEXT(1.5,"# ?/?")', [], "fractions"),
        ("+".join(["A1"] * 300), [], "too long"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_reported(formula, swaps, cause):
    reason = result(formula, swaps=swaps).reason
    assert reason.startswith("not calculated, stored value kept")
    assert cause in reason


@pytest.mark.parametrize("title", ["sheet1", "SHEET1", "sHeEt1"])
def test_any_spelling_of_sheet1(title):
    cells = {"A1": 100, "B1": "=A1*2", "B2": f"={title}!B1+Sheet1!A1"}
    assert results(cells, title=title) == {"B1": 200, "B2": 300}


def test_strict_ooxml():
    usual, strict = "http://schemas.openxmlformats.org", "http://purl.oclc.org/ooxml"
    content = edited(
        workbook({"A1": "text", "A2": 2, "A3": 5, "B1": "=LEN(A1)*A2+A3"}),
        (f"{usual}/spreadsheetml/2006/main", f"{strict}/spreadsheetml/main"),
        (f"{usual}/officeDocument/2006/relationships", f"{strict}/officeDocument/relationships"),
        ('t="n"><v>5<', 't="d"><v>2026-01-01<'),
    )
    saved = Book.from_bytes(Calculation(Book.from_bytes(content)).saved())
    assert saved.value(saved.formulas[0].area.first) == 8 + 46023
    assert strict.encode() in saved.package.parts["xl/worksheets/sheet1.xml"]
