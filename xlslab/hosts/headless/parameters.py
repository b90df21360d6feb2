"""How Excel's built-in functions take their arguments. A function not listed takes single values.

A letter stands for each parameter, and the letters after "|" repeat:

    v  one value              r  a range or an array
    t  one value, as text     T  the same, as text
    i  one value, truncated   R  the same, where the position and size of the cells matter
    b  a branch, handed on    a  the same, with any arithmetic in it done for every element
"""

from functools import cache

_KINDS = {
    "|r": """AND AVEDEV AVERAGE AVERAGEA COUNT COUNTA DEVSQ GCD GEOMEAN HARMEAN IMPRODUCT IMSUM
        KURT LCM MAX MAXA MEDIAN MIN MINA MULTINOMIAL OR PRODUCT SKEW SKEW.P STDEV STDEV.P STDEV.S
        STDEVA STDEVP STDEVPA SUM SUMSQ TYPE VAR VAR.P VAR.S VARA VARP VARPA XOR""",
    "|R": "ANCHORARRAY COLUMN COLUMNS COUNTBLANK ISFORMULA ISREF ROW ROWS SHEET SHEETS SINGLE",
    "|a": """CHISQ.TEST CHITEST CHOOSECOLS CHOOSEROWS CORREL COVAR COVARIANCE.P COVARIANCE.S
        F.TEST FILTER FREQUENCY FTEST GROUPBY HSTACK INTERCEPT MODE MODE.MULT MODE.SNGL PEARSON
        PIVOTBY RSQ SLOPE SORT SORTBY STEYX SUMPRODUCT SUMX2MY2 SUMX2PY2 SUMXMY2 TRANSPOSE
        VSTACK""",
    "a|v": "ARRAYTOTEXT DROP INDEX IRR TAKE TOCOL TOROW UNIQUE",
    "aa|v": "LINEST LOGEST T.TEST TTEST",
    "aaa|v": "GROWTH TREND",
    "v|a": "FORECAST FORECAST.LINEAR LOOKUP",
    "vv|a": "AGGREGATE",
    "r|v": """LARGE MIRR PERCENTILE PERCENTILE.EXC PERCENTILE.INC PERCENTRANK PERCENTRANK.EXC
        PERCENTRANK.INC QUARTILE QUARTILE.EXC QUARTILE.INC SMALL TRIMMEAN Z.TEST ZTEST""",
    "rr|v": "XIRR",
    "R|v": "OFFSET",
    "v|r": "NPV XNPV",
    "v|R": "CELL SUBTOTAL",
    "vr|v": "HLOOKUP MATCH RANK RANK.AVG RANK.EQ VLOOKUP",
    "va|v": "XMATCH",
    "vaab|v": "XLOOKUP",
    "vv|r": "NETWORKDAYS WORKDAY",
    "vvv|r": "NETWORKDAYS.INTL SERIESSUM WORKDAY.INTL",
    "|rv": """AVERAGEIF COUNTIF COUNTIFS DAVERAGE DCOUNT DCOUNTA DGET DMAX DMIN DPRODUCT DSTDEV
        DSTDEVP DSUM DVAR DVARP SUMIF""",
    "r|rv": "AVERAGEIFS MAXIFS MINIFS SUMIFS",
    "v|b": "CHOOSE IF SWITCH",
    "|vb": "IFS",
    "|v": "IFERROR IFNA",
    "|t": "CONCATENATE EXACT LEN LOWER PROPER TRIM UPPER",
    "t|v": "LEFT MID REPT RIGHT",
    "tt|v": "FIND SEARCH",
    "ttt|v": "SUBSTITUTE",
    "tvv|t": "REPLACE",
    "|T": "CONCAT",
    "Tv|T": "TEXTJOIN",
    "t|r": "TEXTAFTER TEXTBEFORE TEXTSPLIT",
    "vi|v": """CHIDIST CHIINV CHISQ.DIST CHISQ.DIST.RT CHISQ.INV CHISQ.INV.RT T.DIST T.DIST.2T
        T.DIST.RT T.INV T.INV.2T TDIST TINV""",
    "vii|v": "F.DIST F.DIST.RT F.INV F.INV.RT FDIST FINV",
}
_BY_FUNCTION = {name: kinds for kinds, names in _KINDS.items() for name in names.split()}

SINGLE_KINDS = "vti"

BRANCHING = {"CHOOSE", "IF", "IFERROR", "IFNA", "IFS", "SWITCH"}
"""These work on each element of a range only in an array formula, even inside SUMPRODUCT."""
REFERRING = {"INDEX", "INDIRECT", "OFFSET", "XLOOKUP"}
"""These give cells, and only the calculation tells how many."""
ARRAY_MAKERS = set(
    """ANCHORARRAY CHOOSECOLS CHOOSEROWS DROP FILTER FREQUENCY GROUPBY GROWTH HSTACK LINEST LOGEST
    MODE.MULT PIVOTBY RANDARRAY SEQUENCE SORT SORTBY TAKE TEXTSPLIT TOCOL TOROW TRANSPOSE TREND
    UNIQUE VSTACK""".split()  # noqa: SIM905
)
VOLATILE = {"NOW", "RAND", "RANDARRAY", "RANDBETWEEN", "TODAY"}

_COUNTING = "SEQUENCE(ROWS({0}),COLUMNS({0}))"
_LINE = {1: _COUNTING, 2: "TRUE"}
_PREDICTION = {1: _COUNTING, 2: "{1}", 3: "TRUE"}
DEFAULTS = {
    "ADDRESS": {2: "1", 3: "TRUE"},
    "GROWTH": _PREDICTION,
    "LINEST": _LINE,
    "LOGEST": _LINE,
    "TREND": _PREDICTION,
    "SEQUENCE": dict.fromkeys(range(4), "1"),
    "RANDARRAY": {0: "1", 1: "1", 3: "1"},
    "TAKE": {1: "ROWS({0})", 2: "COLUMNS({0})"},
    "TEXTJOIN": {1: "TRUE"},
    "IRR": {1: "0.1"},
    "RATE": {5: "0.1"},
    "XIRR": {2: "0.1"},
    "CEILING.MATH": {1: "1"},
    "FLOOR.MATH": {1: "1"},
    "WEEKNUM": {1: "1"},
}
"""What an omitted argument means where that is not 0, by position. {0} is the first argument."""


@cache
def kind_of(function: str, position: int) -> str:
    first, _, repeated = _BY_FUNCTION.get(function, "|v").partition("|")
    if position < len(first):
        return first[position]
    return repeated[(position - len(first)) % len(repeated)]
