import datetime
import math
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xlslab
from tests.support import CONCRETE
from xlslab.calling.declaration import FUNCTIONS
from xlslab.calling.errors import CellError
from xlslab.hosts.sheet import call


def number(cell):
    """What a cell counts as: Ti, read back at t = 0."""
    return xlslab.temperature(1, 0, cell, 0, 1, 1, 1, 1)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        (" 35 ", 35),
        ("7.78E-07", 7.78e-7),
        ("1,37", 1.37),
        ("0,197", 0.197),
        ("1.370", 1.37),
        ("−20", -20),
        ("28 800", 28800),
        ("28\u202f800,5", 28800.5),
        ("1,234,567", 1234567),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1'000", 1000),
        (".5", 0.5),
        ("90%", 0.9),
        (Decimal("2.5"), 2.5),
        (np.float32(0.5), 0.5),
        (np.array(3), 3),
    ],
)
def test_numbers_in_other_forms(cell, value):
    assert number(cell) == value


@pytest.mark.parametrize(
    ("cell", "reason"),
    [
        (None, "Ti is blank"),
        ("  ", "Ti is blank"),
        (True, "got TRUE"),
        ("8 h", 'Ti must be a number, got "8 h"'),
        ("2,300", "ambiguous: it could mean 2300 or 2.300"),
        (datetime.time(8), "date or time"),
        (datetime.date(2026, 1, 2), "date or time"),
        (datetime.timedelta(hours=8), "date or time"),
        (np.timedelta64(8, "h"), "date or time"),
        (math.nan, "got nan"),
        (1j, "must be a number"),
        *(
            (text, "must be a number")
            for text in ("1 2", "1_000", "10²", "1.2.3", "nan", "-", "e5", "1,23,4")
        ),
    ],
)
def test_unusable_values(cell, reason):
    for given_as in (cell, [1.0, cell], np.array([cell])):
        with pytest.raises(xlslab.InputError, match=reason):
            number(given_as)
    [[good, error]] = call("SLABT", [1, 0, [[5, cell]], 0, 1, 1, 1, 1])
    assert (good, error.code) == (5, "#VALUE!")


@pytest.mark.parametrize(
    ("name", "arguments", "code", "reason"),
    [
        ("BIOTNUM", (-1, 35, 1), "#NUM!", "size must be positive, got -1"),
        ("BIOTNUM", (1, 35, 0), "#NUM!", "k must be positive, got 0"),
        ("BIOTNUM", ("inf", 35, 1), "#NUM!", "size must be finite, got inf"),
        ("BIOTNUM", (1e60, 35, 1), "#NUM!", "size must be between 1e-50 and 1e+50"),
        ("SLABWIDTHQ", (0.9, 1e-320, 35, 1.4, 2300, 880), "#NUM!", "underflows"),
        ("THETA", (1, 1, 1.2), "#NUM!", "pos must be between 0 and 1"),
        ("THETA", (1, 1, 1 + 2e-16), "#NUM!", "got 1.0000000000000002"),
        ("THETA", (1, 1, 0, 0, 1001), "#NUM!", "terms must be a whole number from 0 to 1000"),
        ("ZETAN", (1, 1.5), "#NUM!", "n must be a whole number from 1 to 1000, got 1.5"),
        ("ZETA1", (1, "cube"), "#VALUE!", '"sphere", got "cube"'),
        ("ZETA1", (1, 2.0), "#VALUE!", "shape must be"),
        ("ZETA1", (1, 0, 0), "#VALUE!", "too many for ZETA1(Bi, [shape])"),
        ("THETA", (1,), "#VALUE!", "Fo is blank"),
        ("CENTERT", (0.5, 1, 40, 200, 35, 7.78e-7), "#VALUE!", "give k, k/alpha, 1 for k, rho, cp"),
        ("BOXHEAT", ("inf",) * 3 + (1,) * 7, "#NUM!", 'the sizes cannot all be "inf"'),
        ("THETA", ([[1], [2]], [[1], [2], [3]]), "#VALUE!", "Bi (2×1) and Fo (3×1) do not fit"),
        ("THETA", (np.ones((2001, 1)), np.ones((1, 2000))), "#NUM!", "the limit is 4,000,000"),
        ("THETA", (-1, "x", CellError("#DIV/0!")), "#DIV/0!", "pos is #DIV/0!"),
        ("THETA", ("#NUM! k must be positive", 1), "#NUM!", "Bi is #NUM! k must be positive"),
        ("SLABHEAT", (1e50, 1e300, 0, 1e150, 1, 1, 1e50, 1, "sphere"), "#NUM!", "too large"),
    ],
)
def test_errors_on_a_sheet(name, arguments, code, reason):
    [[error]] = call(name, arguments)
    assert error.code == code
    assert reason in error.reason
    assert call("SLABWHY", [name.lower(), *arguments]) == [[error.reason]]


def test_slabwhy():
    assert call("SLABWHY", ["C1", [[1], [-1]]]) == [
        ["OK"],
        ['Bi must be 0 or more, or "inf", got -1'],
    ]
    [[error]] = call("SLABWHY", ["SLABWITH", 1])
    assert (error.code, '"SLABWIDTH"' in error.reason) == ("#VALUE!", True)


def test_optional_arguments_left_out_blank_or_zero_mean_the_default():
    for default in (None, "", 0, 0.0, "0", [[None]]):
        assert call("THETA", [30, 0.2, default, default, default]) == [
            [pytest.approx(0.794499820256)]
        ]


def test_words():
    assert (
        xlslab.theta(1, 1, ["Center", " centre", "SURFACE"]).tolist()
        == xlslab.theta(1, 1, [0, 0, 1]).tolist()
    )
    assert call("BIOTNUM", [1, "∞", 1]) == [["inf"]]
    assert xlslab.biot_number(1, "Inf", 1) == math.inf


def test_ranges_keep_their_orientation():
    assert call("DIFFUSIVITY", [[[2], [4]], 1, 1]) == [[2], [4]]
    assert call("DIFFUSIVITY", [[[2, 4]], 1, 1]) == [[2, 4]]
    assert call("DIFFUSIVITY", [[[2], [4]], [[1, 2]], 1]) == [[2, 1], [4, 2]]
    assert xlslab.theta([], 1).shape == (0,)


def test_one_bad_element_spoils_only_itself():
    [row] = call("SLABWIDTH", [[[250, 95, None, 30, 125.0221601]], 28800, *CONCRETE])
    assert [row[1], row[4]] == pytest.approx([0.509201457465, 0.4])
    assert [row[n].reason.split(":")[0] for n in (0, 2, 3)] == [
        "no size gives target = 250",
        "target is blank",
        "no size gives target = 30",
    ]


def test_python_names_the_first_bad_element():
    with pytest.raises(xlslab.NoSolution, match=r"target = 250.*element \[1, 0\]"):
        xlslab.slab_width([[95], [250], [None]], 28800, *CONCRETE)
    with pytest.raises(ValueError, match=r"Bi is blank \(element \[1\]\)"):
        xlslab.zeta1(np.ma.masked_equal([1, 2], 2))
    with pytest.raises(xlslab.InputError):
        xlslab.zeta1([[1, 2], [3]])


def test_a_whole_column_that_is_mostly_blank():
    rows = call("THETA", [[[30]] + [[None]] * 1_048_575, 0.2])
    assert rows[0] == [pytest.approx(0.794499820256)]
    assert rows[-1] == [CellError("#VALUE!", "Bi is blank")]


cells = st.one_of(
    st.floats(),
    st.floats(0, 2),
    st.sampled_from([0, 1, 1e-320, 1e-50, 1e50, 1e308, "inf", "sphere", "cylinder", None, True]),
    st.integers(),
    st.text(max_size=5),
    st.datetimes(),
)


@pytest.mark.parametrize("name", FUNCTIONS)
@settings(max_examples=25)
@given(st.data())
def test_any_cell_value_gives_a_number_or_a_named_error(name, data):
    function = FUNCTIONS[name]
    arguments = [*function.example, *[0] * len(function.arguments)][: len(function.arguments)]
    for place in data.draw(st.sets(st.sampled_from(range(len(arguments))), min_size=1, max_size=3)):
        arguments[place] = data.draw(cells)
    [[result]] = call(name, arguments)
    if isinstance(result, CellError):
        assert result.code in ("#NUM!", "#VALUE!")
        assert len(result.reason.splitlines()) == 1
    else:
        assert (name, result) == ("BIOTNUM", "inf") or math.isfinite(result)
