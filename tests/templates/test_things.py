"""The range and the readings in `howlong`, and the rows of `table`."""

import numpy as np
import pytest

import xlslab
from tests.support import solved
from xlslab.hosts.headless.calculation import Calculation
from xlslab.xlsx.book import Book

CAN = ("Cola", "can 330 mL", 22, -18, "still air")
COLUMNS = ("name", "material", "thing", "Ti", "surroundings", "Tinf", "target", "limit")


def cells(sheet, name):
    return sheet.grid(sheet.book.named_areas()[name])


def drawn(sheet, label):
    """The points that the chart stores for a series."""
    package = Book.from_bytes(sheet.saved()).package
    (chart,) = (package.xml(part) for part in package.parts if "charts/chart" in part)
    (series,) = (x for x in chart.iter("{*}ser") if x.findtext("{*}tx//{*}v") == label)
    x, y = ([float(v.text) for v in series.findall(f"{{*}}{axis}Val//{{*}}v")] for axis in "xy")
    return sorted(set(zip(x, y, strict=True)))


def test_howlong_leads_with_what_is_likely_and_lists_the_assumptions():
    sheet, t = solved("howlong"), xlslab.how_long(5, *CAN) / 60
    low, high = np.divide(xlslab.likely_range("HOWLONG", 5, *CAN), 60)
    assert sheet.value("summary").startswith(
        f"The core reaches 5 °C after about {t:.0f} min, and likely between {low:.0f} and "
        f"{high:.0f} min. To narrow the range, "
    )
    assert drawn(sheet, "Likely range") == [pytest.approx((low, 5)), pytest.approx((high, 5))]
    listed = [item[2:].casefold() for [item] in cells(sheet, "assumptions") if item]
    assumed = xlslab.explain("HOWLONG", 5, *CAN).casefold().split(" assumed: ")[1:]
    assert listed == assumed
    shown = [x for x in sheet.results.values() if isinstance(x, str)]
    assert any(x.startswith('The material is "Cola"') and "Assumed" not in x for x in shown)


def test_a_reading_moves_the_answer_and_is_drawn():
    sheet = solved("howlong", units="US", target=41, reading_time_2="0.5 h", reading_2=54.5)
    can = ("Cola", "can 330 mL", "71.6 °F", "-0.4 °F", "still air")
    t = xlslab.how_long(5, *can, readings="12.5 °C after 30 min")
    assert 60 * sheet.value("minutes") == pytest.approx(t, rel=1e-4)
    assert sheet.value("minutes_most") < 1.4 * sheet.value("minutes_least")
    assert drawn(sheet, "Readings") == [(0, 71.6), (30, 54.5)]


def test_never_is_an_answer_and_keeps_its_explanation():
    sheet = solved("howlong", target=60)
    assert sheet.value("summary").startswith(
        "The core never reaches 60 °C; it ends at about −18 °C."
    )
    assert [sheet.value(f"minutes{x}") for x in ("", "_least", "_most")] == ["never"] * 3
    assert "Assumed: the can is closed." in sheet.value("explanation")
    assert sheet.errors == {}


@pytest.mark.slow
def test_a_target_that_may_never_be_reached():
    likely, unlikely = (solved("howlong", surroundings="fridge", target=T) for T in (5, 3))
    assert "or never get there" in likely.value("summary")
    assert "most likely never reaches 3 °C, though it may after" in unlikely.value("summary")
    assert unlikely.value("minutes_least") > likely.value("minutes_least") > 60


@pytest.mark.slow
def test_a_temperature_has_its_range_and_a_dose_its_slow_end():
    bath = {"material": "chicken", "thing": "slab 30 mm", "Ti": 5, "Tinf": 62, "t": 30}
    sheet = solved(
        "howlong", **bath, surroundings="sous vide", log_reductions=7, microbe="Listeria"
    )
    low, high = xlslab.likely_range("HOWHOT", 1800, "chicken", "slab 30 mm", 5, 62, "sous vide")
    assert f"likely between {low:.3g} and {high:.3g} °C" in sheet.value("summary")
    assert "but at the slow end only" in sheet.value("summary")


@pytest.mark.parametrize("units", ["SI", pytest.param("US", marks=pytest.mark.slow)])
def test_a_log_fills_the_readings_and_gives_ti_and_tinf(run, tmp_path, units):
    true, t = ("coffee", "mug", 85, 23, "room, h 75%"), np.arange(0, 1500.0)
    rows = np.column_stack([t + 600, xlslab.how_hot(t, *true), 0 * t + 23])
    np.savetxt(
        tmp_path / "log.csv",
        rows,
        "%.2f",
        ",",
        header="time (s),T (°C),ambient (°C)",
        comments="",
        encoding="utf-8",
    )
    inputs = {
        "units": units,
        "material": "coffee",
        "thing": "mug",
        "surroundings": "room",
        "target": "45 °C",
    }
    options = [part for pair in inputs.items() for part in ("--set", "=".join(pair))]
    status, printed, errors = run("new", "howlong", "--data", str(tmp_path / "log.csv"), *options)
    assert (status, errors, "with 1500 readings" in printed) == (0, "", True)
    sheet = Calculation(Book.open(tmp_path / "howlong.xlsx"))
    assert (sheet.value("Ti"), sheet.value("Tinf")) == {"SI": (85, 23), "US": (185, 73.4)}[units]
    assert 60 * sheet.value("minutes") == pytest.approx(xlslab.how_long(45, *true), rel=0.03)
    assert len(drawn(sheet, "Readings")) == 40


def table_of(*rows, **others):
    blank = [[""] * len(COLUMNS)] * (3 - len(rows))
    inputs = {
        f"{column}_{number}": cell
        for number, row in enumerate([*rows, *blank], 1)
        for column, cell in zip(COLUMNS, row, strict=True)
    }
    return solved("table", **others, **inputs)


def test_each_verdict_follows_from_the_ends_and_a_bad_row_spoils_no_other():
    can = ("beer", "can 330 mL", 22, "freezer", "", 5)
    t, (low, high) = (
        np.divide(f(5, "beer", "can 330 mL", 22, None, "freezer"), 60)
        for f in (xlslab.how_long, lambda *call: xlslab.likely_range("HOWLONG", *call))
    )
    sheet = table_of(
        ("=1+1", *can, high + 0.1),
        ("", *can, f"{(high - 0.1) * 60} s"),
        ("", *can, low - 0.1),
        ("", *can, ""),
        ("", "bear", *can[1:], 60),
        ("", *can, "soon"),
        ("", *can[:-1], "cold", 60),
        ("", *can[:-1], 30, 60),
    )
    verdicts = ["pass", "measure it", "fail", "no limit", *["no answer"] * 3, "fail", *[""] * 22]
    assert [verdict for [verdict] in cells(sheet, "verdicts")] == verdicts
    assert [sheet.value(f"{x}_1") for x in ("minutes", "least", "most")] == pytest.approx(
        [t, low, high]
    )
    for number, reason in {
        5: "not a listed material",
        6: "the limit, soon",
        7: "target must be",
        8: "never reaches",
    }.items():
        assert reason in sheet.value(f"note_{number}")
        assert f"Row {number}: " in sheet.value("doubts")
    assert (sheet.value("name_1"), sheet.errors) == ("=1+1", {})
    assert sheet.value("summary") == (
        "Of 8 rows, 1 passes; 1 must be measured; 2 fail; 1 has no limit; 3 have no answer."
    )


def test_a_table_in_us_units():
    bar = ("", "oxidised steel", "bar 2 x 12 in", 70)
    sheet = table_of(
        (*bar, "furnace", 1550, "rises to 1500", 60),
        (*bar, 20, "850 °C", 1500, 60),
        (*bar, "furnace at 1550", "", 1500, 60),
        units="US",
    )
    thing = ("1500 °F", *bar[1:3], "70 °F")
    for number, rest in enumerate((("1550 °F", "furnace"), (850, 20 * 5.678263)), 1):
        assert 60 * sheet.value(f"minutes_{number}") == pytest.approx(
            xlslab.how_long(*thing, *rest)
        )
    assert "needs its unit" in sheet.value("note_3")
