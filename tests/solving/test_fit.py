import doctest

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import xlslab
from tests import oracle, wall_oracle
from tests.solving.plunge import BALL, TRUTH, fit_ball, noise, plunge
from xlslab.calling.errors import CellError
from xlslab.functions import solving
from xlslab.hosts.headless.single import evaluate
from xlslab.hosts.sheet import call
from xlslab.solving import descent, fitting

BAR = [16.3, 13, 11.8, 11, 10.7, 9.6, 8.9, 8.4]  # from blog.autarkaw.com, 2008-07-03


def test_the_examples_in_the_docstrings():
    assert tuple(doctest.testmod(solving)) == (0, 7)


@pytest.mark.parametrize("guess", [0.9, 9e5, None])
def test_a_published_cooling_curve(guess):
    bar = (0.04457, 0.10547, np.arange(5, 41, 5), 23.3, 1.1, guess, 240, 2700, 901)
    found = xlslab.fit("h", BAR, xlslab.short_cylinder_temperature, *bar)
    assert found.values == {"h": pytest.approx(913.50, abs=0.005)}
    assert found.fitted + found.residuals == pytest.approx(BAR)
    assert found.rms == pytest.approx(np.sqrt(np.mean(found.residuals**2)))


def test_a_linear_unknown_has_the_textbook_value_and_interval():
    t = np.arange(1.0, 21)
    share, T = 1 - np.exp(-t / 10), 50 * (1 - np.exp(-t / 10)) + 0.1 * (-1) ** t
    best = share @ T / (share @ share)
    error = np.linalg.norm(T - best * share) / np.sqrt(19 * share @ share)
    found = xlslab.fit("Tinf", T, "LUMPEDT", 1, t, 0, -5e4, 1, 1, 10)
    assert found.values["Tinf"] == pytest.approx(best, rel=1e-9)
    assert found.uncertainties["Tinf"] == pytest.approx(stats.t.ppf(0.975, 19) * error, rel=1e-6)


@pytest.mark.parametrize(("start", "h"), [(-4, 1.8), (0, 1.8e6), (6.3, 1.8e6), (61, 1.8)])
def test_start_is_found_with_no_help(start, h):
    t, length = np.arange(0.0, 100, 7), BALL["size"] / 2
    Fo = np.maximum(t - start, 0) * 116 / 8498 / 377 / length**2
    T = [
        float(54.2 - 48.8 * oracle.theta(1800 * length / 116, f, 0, "sphere")) if f else 5.4
        for f in Fo
    ]
    found = fit_ball(t + 1000, T, h=h)
    assert found.values == pytest.approx({"h": 1800, "start": 1000 + start}, rel=1e-8)


@pytest.mark.parametrize(("correlation", "least"), [(0, 35), (0.85, 33)])
def test_intervals_hold_the_truth(correlation, least):
    fits = [fit_ball(*plunge(100, seed, correlation=correlation)) for seed in range(40)]
    for name, true in TRUTH.items():
        misses = np.array([(f.values[name] - true) / f.uncertainties[name] for f in fits])
        assert (abs(misses) <= 1).sum() >= least
        assert misses.std() > 0.3  # so they are not merely huge


def test_slow_drift_under_quick_noise_widens_the_interval():
    t, T = plunge(5000, 0)
    drifting = fit_ball(t, T + 0.03 * noise(5000, 1, 0.995))
    assert drifting.uncertainties["h"] > 3 * fit_ball(t, T).uncertainties["h"]


@pytest.mark.parametrize(
    ("unknowns", "truth", "named"),
    [
        ("h, k", {"k": 4e4, "h": 100, "start": 0}, "determine k:"),
        ("rho, cp, start", {}, "determine rho and cp:"),
        ("h, k, rho", {"start": 0, "scatter": 0}, "determine h, k and rho:"),
        ("h", {"h": 1e9, "start": 0, "scatter": 1}, "determine h:"),
        ("h, start", {"Tinf": 5.4}, "determine h and start:"),
    ],
)
def test_what_the_readings_cannot_determine_is_named(unknowns, truth, named):
    with pytest.raises(xlslab.NoSolution, match=named):
        fit_ball(*plunge(100, 3, **truth), unknowns, h=1800, Tinf=truth.get("Tinf", 54.2))


def test_several_sensors_in_a_wall_with_blanks_and_a_comma_in_a_name():
    t, depths = [200.0, 600, 1800, 5400], [0.01, 0.04]
    layers = [(0.1, 0.2, 615, 840)]
    T = [[wall_oracle.response("T", layers, x, s, 20, (90, 30), (0, 0)) for x in depths] for s in t]
    T[1][0] = None
    table = [("material", "thickness", "k"), ("Concrete, aerated", 0.1, 200)]
    wall = (table, [depths], np.c_[t], 20, (90, 0.03))
    found = xlslab.fit("k of Concrete, aerated, h of front", T, xlslab.wall_temperature, *wall)
    assert found.values == pytest.approx({"k of Concrete, aerated": 0.2, "h of front": 30})
    assert np.isnan(found.residuals).tolist() == [[cell is None for cell in row] for row in T]


@pytest.mark.parametrize("is_logged", [True, False])
def test_a_logged_curve_keeps_the_readings_clock_and_a_schedule_counts_from_start(is_logged):
    # A uniform body, with a time constant of 10 s, in air that warms by 0.5 K/s.
    t = np.arange(100.0, 160)
    since = np.maximum(t - 112.5, 0)
    T = 50 + 0.5 * (since - 10) + (20 - 45) * np.exp(-since / 10)
    air = np.c_[t, 50 + 0.5 * (t - 112.5)] if is_logged else np.array([[0, 50], [100, 100]])
    found = xlslab.fit("h, start", T, xlslab.simulate, 2, t, 20, air, 1, 1e9, 100, 1)
    assert found.values == pytest.approx({"h": 10, "start": 112.5}, rel=1e-6)
    wall = ([(1, 1e9, 100, 1)], "back", t, 20, ("air", 1))
    curves = {"time": air[:, 0], "air": air[:, 1]}
    found = xlslab.fit("h of front, start", T, "WALLT", *wall, curves=curves)
    assert found.values == pytest.approx({"h of front": 10, "start": 112.5}, rel=1e-6)


def test_before_the_start_no_heat_flows_and_even_one_term_is_at_ti():
    t = np.arange(0.0, 40)
    since = np.maximum(t - 7.5, 0)
    flux = np.where(since > 0, 800 * np.exp(-since / 10), 0)
    found = xlslab.fit("h, start", flux, xlslab.surface_flux, 2, t, 20, 100, 1, 1e12, 100, 1)
    assert found.values == pytest.approx({"h": 10, "start": 7.5}, rel=1e-6)
    one_term = np.where(since > 0, 4 / np.pi * np.exp(-(np.pi**2) / 4 * since / 10), 1)
    found = xlslab.fit("k, start", one_term, "CENTERT", 2, t, 1, 0, "inf", 1, 10, 1, terms=1)
    assert found.values == pytest.approx({"k": 1, "start": 7.5}, rel=1e-6)


def test_a_search_that_stops_short_gives_no_number(monkeypatch):
    monkeypatch.setattr(descent, "_MOST_STEPS", 1)
    monkeypatch.setattr(fitting.intervals, "half_widths", lambda *_: np.array([0.01]))
    with pytest.raises(xlslab.NoSolution, match="does not settle"):
        fit_ball(*plunge(100, 0, start=0), "h", h=1500)


def test_a_value_on_its_limit():
    found = fit_ball(*plunge(100, 1, start=0, pos=1), "pos", h=1700, pos=0.5)
    assert found.values["pos"] == pytest.approx(1, abs=1e-3)


def test_pandas_columns_with_dropouts():
    log = pd.DataFrame({"t": [1, 2, None, 3], "T": [40, 20, None, 10]})
    found = xlslab.fit(["h"], log["T"], "LUMPEDT", 1, log["t"], 80, 0, 1, 1, 1)
    assert (found.values["h"], found.readings) == (pytest.approx(np.log(2)), 3)


def test_the_table_on_a_sheet():
    arguments = '"h",{40;20;"";10},"LUMPEDT",1,{1;2;"";3},80,0,1,1,1'
    zero = pytest.approx(0, abs=1e-9)
    assert evaluate(f"SLABFIT({arguments})")[0] == [
        ["h", pytest.approx(np.log(2)), zero],
        ["rms", zero, ""],
        ["readings", 3, ""],
    ]
    assert evaluate(f'SLABWHY("SLABFIT",{arguments})')[0] == [["OK"]]


@pytest.mark.parametrize(
    ("unknowns", "measured", "t", "code", "reason"),
    [
        ("h", [40, 20], [1, 2, 3], "#VALUE!", "measured has 2 cells, but LUMPEDT gives 3 results"),
        ("h", [40, "OPEN", 10], [1, 2, 3], "#VALUE!", "measured (cell 2) must be a number"),
        ("h", [40, 20, CellError("#N/A")], [1, 2, 3], "#N/A", "measured (cell 3) is #N/A"),
        ("h", [40, 20, 10], [1, None, 3], "#VALUE!", "t is blank (at cell 2 of measured)"),
        ("h, start", [40, 20, 10], [1, None, 3], "#VALUE!", "t (cell 2) is blank"),
        ("h, start", [40, 20, None], [1, 2, 3], "#NUM!", "more readings than unknowns; got 2"),
        ("h, H", [40, 20, 10], [1, 2, 3], "#VALUE!", '"H" is there twice'),
        ("t", [40, 20, 10], [1, 2, 3], "#VALUE!", "must be one number, not a range"),
        (" ", [40, 20, 10], [1, 2, 3], "#VALUE!", "unknowns is blank"),
    ],
)
def test_bad_input(unknowns, measured, t, code, reason):
    [[error]] = call("SLABFIT", [unknowns, measured, "LUMPEDT", 1, t, 80, 0, 1, 1, 1])
    assert error.code == code
    assert reason in error.reason
