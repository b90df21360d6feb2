"""SLABRANGE, and the explanation and the doubt that come from it."""

import math
import re
import statistics
import warnings
from unittest import mock

import numpy as np
import pytest

import xlslab
from tests.support import ROOT
from tests.things import reality
from tests.things.draws import draw
from xlslab import check, core_dose, explain, how_hot, how_long, likely_range
from xlslab.describing.assumptions import Assumption
from xlslab.hosts.headless.single import evaluate
from xlslab.things import building
from xlslab.things.likely import ranges

FOOD = (0.45, 1050, 3500)
CAN = ("beer", "can 330 mL", 22, None, "freezer")
STEAK = ("beef", "slab 25 mm", 5, 55, "sous vide")


@pytest.mark.slow
def test_reported_times_lie_inside_the_range():
    cases = reality.judged("ranges")
    assert sum(case.is_inside for case in cases) >= 28
    assert statistics.median(case.high / case.low for case in cases) <= 2.4
    assert reality.ranges_table() in (ROOT / "docs/reality.md").read_text("utf-8")


@pytest.mark.slow
@pytest.mark.parametrize("is_even", [False, True])
def test_the_range_holds_nine_in_ten_of_things_drawn_at_random(is_even):
    """Fewer than 58 of 70 would come by chance once in fifty."""
    assert 58 <= sum(draw(seed, is_even=is_even).is_held for seed in range(70)) < 70


def test_what_was_typed_is_exact():
    typed = (FOOD, "block 100 x 100 x 200 mm", 57, 3, 20)
    for function, first in ((how_long, [5]), (how_hot, [7200]), (core_dose, [(50, 10), 7200])):
        assert likely_range(function, *first, *typed) == (function(*first, *typed),) * 2


def test_one_assumption_gives_the_answers_at_its_bounds():
    """A food's k is within 20%, and the series gives the times for those."""
    k, rho, cp = (xlslab.material_property("honey", key) for key in ("k", "rho", "cp"))
    ball = 0.05, 20.1, 19.9, "inf"  # so small a span that its properties are constant
    times = [
        xlslab.time_to_temperature(19.95, *ball, share * k, rho, cp, 0, "sphere")
        for share in (1.2, 0.8)
    ]
    found = likely_range(how_long, 19.95, "honey", "ball 50 mm", *ball[1:])
    assert found == pytest.approx(times, rel=0.01)


def test_a_new_assumption_is_one_record():
    """A thin ball's time goes with rho and with 1/h, so two factors add as a root of squares."""
    ball, usual = (50, (400, 9000, 400), "ball 10 mm", 100, 0, 10), building.solid_of

    def with_two_more(thing):
        take, cells = thing.assumptions.take, thing.typed.cells
        rho = take(Assumption("rho", 9000.0, (9000 / 1.3, 9000 * 1.3), "it is dense", "", "rho"))
        cp = take(Assumption("cp", 400.0, (400 / 1.1, 400 * 1.1), "it holds heat", "", "cp"))
        with mock.patch.dict(cells, rho=rho, cp=cp):
            return usual(thing)

    with (
        mock.patch("xlslab.things.questions.solid_of", with_two_more),
        mock.patch("xlslab.things.likely.belief.solid_of", with_two_more),
        mock.patch("xlslab.things.likely.learning.solid_of", with_two_more),
    ):
        t, factor = 600 * math.log(2), math.exp(math.hypot(math.log(1.3), math.log(1.1)))
        assert likely_range(how_long, *ball) == pytest.approx((t / factor, t * factor), rel=1e-3)
        assert "matters most is that it is dense" in explain(how_long, *ball)
        slower = how_long(25, *ball[1:], readings=[[1.2 * t, 50]])
        assert slower == pytest.approx(2 * 1.2 * t, rel=0.01)


def test_a_time_that_may_never_come():
    """A fridge is likely to be from 1 to 7 °C."""
    fridge = (*CAN[:-1], "fridge")
    assert evaluate('=SLABRANGE("HOWLONG",5,"beer","can",22,,"fridge")')[0][0][1] == "inf"
    low, high = likely_range(how_long, 3, *fridge)
    assert (low, high) == (pytest.approx(how_long(3, *CAN[:3], 1, "fridge"), rel=0.01), math.inf)
    assert "most likely never reaches 3 °C" in explain(how_long, 3, *fridge)
    with pytest.raises(xlslab.NoSolution, match="never reaches 0 °C"):
        likely_range(how_long, 0, *fridge)


def test_a_temperature_keeps_to_what_is_possible():
    assert likely_range(how_hot, "inf", *CAN) == pytest.approx((-24, -14), abs=0.01)
    low, high = likely_range(how_hot, 2400, *STEAK)
    assert 45 < low < how_hot(2400, *STEAK) < high < 55
    assert likely_range(how_hot, 0, *CAN) == (22, 22)
    assert likely_range(how_long, 22, *CAN) == (0, 0)


def test_the_ranges_of_a_time_and_of_a_temperature_agree():
    for t, end in zip(likely_range(how_long, 5, *CAN), (0, 1), strict=True):
        assert likely_range(how_hot, t, *CAN)[end] == pytest.approx(5, abs=0.3)


def test_the_slow_end_of_sous_vide_reaches_baldwins_h():
    assert likely_range(how_long, 54.5, *STEAK)[1] > how_long(54.5, *STEAK[:-1], 95)
    rule, slow = (55, 6, 300), (*STEAK[:-1], 95)
    low, high = likely_range(core_dose, rule, 3600, *STEAK)
    assert low < core_dose(rule, 3600, *slow) < core_dose(rule, 3600, *STEAK) < high < 12


@pytest.mark.parametrize(
    ("vague", "said", "named"),
    [
        (("water", "pot 2 L"), ("water", "pot 2 L, with a lid"), "the pot is open"),
        (("soup", "open pot 5 L"), ("thick soup", "open pot 5 L"), '"soup" is "Soup, thin"'),
        (("soup", "pot 5 L"), ("thick soup", "pot 5 L, with a lid"), "it is assumed that"),
    ],
)
def test_each_alternative_counts_whole_and_a_wide_range_is_doubted(vague, said, named):
    rest = 90, 20, "room"
    with warnings.catch_warnings(action="ignore", category=xlslab.Doubt):
        low, high = likely_range(how_long, 60, *vague, *rest)
    assert high > 0.97 * how_long(60, *said, *rest)
    doubt = check(how_long, 60, *vague, *rest)[-1]
    assert (high > 4 * low, "likely range is wide" in doubt, named in doubt) == (True,) * 3


def test_a_tray_may_stand_on_a_shelf_and_have_air_under_its_lid():
    tray = ("stew", "tray 300 x 500 x 50 mm, with a lid", 57, 3, "air 3 m/s")
    on_board = how_long(21, "stew", tray[1] + ", on a board", *tray[2:])
    assert likely_range(how_long, 21, *tray)[1] > 1.3 * on_board


def test_the_plain_call_pays_for_no_range():
    with mock.patch.object(ranges, "tried", side_effect=AssertionError):
        assert how_long(60, "water", "pot 2 L", 95, None, "room") > 0  # a doubt would raise too
        assert evaluate('=HOWLONG(60,"water","pot 2 L",95,,"room")')[1] == []
    assert check(how_long, 5, *CAN) == []


def test_the_explanation_leads_with_the_answer_and_orders_the_assumptions():
    text, (low, high) = explain(how_long, 5, *CAN), likely_range(how_long, 5, *CAN)
    assert text.startswith(
        f"The material is at 5 °C in its core after about {how_long(5, *CAN) / 60:.0f} min, and "
        f"its likely range is from {low / 60:.0f} to {high / 60:.0f} min. The assumption that "
        'matters most is that "freezer" has no draught. To narrow the range, type a speed'
    )
    assumed = re.findall(r"Assumed: (.*?)\.(?= Assumed| \(|$)", text)
    assert assumed[0] == '"freezer" has no draught'
    assert assumed[-1] == "the can is closed"
    assert len(set(assumed)) == len(assumed)
    assert f"With 0.8 m/s, {how_long(5, *CAN[:-1], 'freezer, 0.8 m/s') / 60:.0f} min" in text
    assert any("one temperature" in sentence for sentence in assumed)
    assert "Assumed: it conducts" in explain(how_hot, 60, "stew", "jar", 60, None, "fridge")


def test_a_metals_finish_is_named_where_it_matters_most():
    text = explain(how_long, 100, "copper", "ball 50 mm", 400, 20, "still air")
    assert "matters most is that its emissivity" in text


def test_stages_in_one_place_share_their_assumptions():
    stages = {"surroundings": ["freezer"] * 3, "for": [600, 600]}
    staged = likely_range(how_long, 5, *CAN[:-1], stages)
    assert staged == pytest.approx(likely_range(how_long, 5, *CAN), rel=0.01)


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ('"HOWLONG",{5;6},"beer","can",22,,"freezer"', "target has 2 cells.*fill down"),
        ('"HOWHOT",60,"beer","can",22,,{"fridge","room"}', "surroundings has 2 cells"),
        ('"SLABT",1', "only HOWLONG, HOWHOT and COREDOSE have a range; got SLABT"),
        ('"HOWLOGN",1', 'such as "HOWLONG"'),
        ('"HOWLONG",5,"bear","can",22,,"freezer"', "not a listed material"),
        ('"HOWHOT",7200,"water","can",22,200,"oven"', "boiling"),
    ],
)
def test_a_call_with_no_range_says_why(formula, reason):
    [[error]], [[why]] = (
        evaluate(f"={x}{formula})")[0] for x in ("SLABRANGE(", 'SLABWHY("SLABRANGE",')
    )
    assert re.search(reason, error.reason)
    assert error.reason.endswith(why)


def test_a_sheet_gets_the_two_ends_side_by_side():
    [ends], _ = evaluate('=SLABRANGE("HOWLONG",5,"beer","can 330 mL",22,,"freezer")/60')
    assert ends == pytest.approx(np.divide(likely_range("HOWLONG", 5, *CAN), 60))
