"""The fit template, and loggers' files in fit and wall."""

import json

import numpy as np
import openpyxl
import pytest

from tests.support import slow, solved

# A foil that follows the air with a time constant of 10 s, at any Biot number that arises here.
FOIL = {"shape": "slab", "size": 0.002, "k": 1e5, "rho": 1000, "cp": 1000, "Ti": 20}
SETTINGS = [f"--set={name}={value}" for name, value in FOIL.items()]


def names(run, path):
    return json.loads(run("calc", path, "--json")[1])["names"]


def test_the_sample_gives_back_what_was_simulated_and_says_so():
    fit = solved("fit")
    h, start, rms, count, spare, *_ = fit.grid(fit.book.named_areas()["fitted"])
    assert abs(h[1] - 1800) < h[2] < 10
    assert abs(start[1] - 6.3) < start[2] < 0.1
    assert [rms, count] == [["rms", pytest.approx(0.1, rel=0.1), ""], ["readings", 91, ""]]
    assert spare == [""] * 3
    # One term of a sphere decays as a lumped body whose h is less by about Bi/5.
    assert fit.value("h_lumped") == pytest.approx(1800 / (1 + 0.396 / 5), rel=0.01)
    summary = fit.value("summary")
    assert summary.startswith(f"h = {h[1]:.1f} ± ")
    assert all(words in summary for words in ("a close fit", "h moves by", "too low", "simulated"))


def test_a_wrong_model_is_called_wrong():
    assert "the model is wrong" in solved("fit", unknowns="h").value("summary")


def cooling(tmp_path, times, change=lambda t: 0):
    """A foil with h = 10 cools from 80 °C at the first of the times."""
    since = times - times[0]
    T = 20 + 60 * np.exp(-since / 100) + change(since)
    (tmp_path / "log.csv").write_text(
        "time,T\n" + "\n".join(f"{t},{x}" for t, x in zip(times, T, strict=True))
    )
    return ["--data", "log.csv", *SETTINGS[:-1], "--set=Tinf=20"]


def test_a_small_pattern_is_a_fair_fit_whose_drift_is_given(run, tmp_path):
    options = cooling(tmp_path, np.arange(0.0, 200, 2), lambda t: 0.6 * np.sin(t / 25))
    output = run("new", "fit", *options)[1]
    assert ("a fair fit" in output, "wrong" in output) == (True, False)
    found = names(run, "fit.xlsx")
    drift = 100 * abs(found["second_half"] - found["first_half"]) / found["h_used"]
    assert f"h moves by {drift:.2g}%" in output


@pytest.mark.parametrize("unknowns", [[], slow(["--set=unknowns=h"])])
def test_the_first_reading_is_a_guess_that_applies_at_its_own_time(run, tmp_path, unknowns):
    noise = np.append(0.25, np.random.default_rng(1).normal(0, 0.1, 299))
    options = cooling(tmp_path, np.arange(600.0, 900), lambda _: noise)
    assert run("new", "fit", *options, *unknowns)[0] == 0
    found = names(run, "fit.xlsx")
    [h, Ti] = found["fitted"][:2]
    assert found["start_used"] == 600
    assert (abs(h[1] - 10) < 2 * h[2] < 0.03, abs(Ti[1] - 80) < 2 * Ti[2] < 0.1) == (True, True)


def test_a_log_with_an_ambient_in_fahrenheit(run, tmp_path):
    t = np.arange(100.0, 160)
    since, air = np.maximum(t - 112.5, 0), 50 + 0.5 * (t - 112.5)
    T = 50 + 0.5 * (since - 10) - 25 * np.exp(-since / 10)
    lines = [f"{s},{1.8 * body + 32},{bath}" for s, body, bath in zip(t, T, air, strict=True)]
    lines[30], lines[40] = f"130,OPEN,{air[30]}", lines[40].rpartition(",")[0]
    (tmp_path / "=log.csv").write_text("\n".join(["time,=1+1 (°F),ambient (°C)", *lines]), "utf-8")
    status, output, errors = run("new", "fit", "--data", "=log.csv", *SETTINGS)
    assert (status, errors) == (0, "")
    assert 'column 2 "=1+1 (°F)", in °F, converted to °C' in output
    assert "skipped 1 " in output
    assert "simulated" not in output
    h, start, *_ = names(run, "fit.xlsx")["fitted"]
    assert [h[1], start[1]] == pytest.approx([100, 112.5], rel=1e-5)


def heated_then_cooled(tmp_path):
    """A heater takes the foil to 80 °C at 120 s. It cools with h = 10 in air that is then 20 °C."""
    t = np.arange(0, 601, 20)
    T = np.where(t < 120, 20 + t / 2, 20 + 60 * np.exp((120 - t) / 100))
    lines = (f"{s},{x:.4f},{20 if s >= 120 else 35}" for s, x in zip(t, T, strict=True))
    (tmp_path / "log.csv").write_text("\n".join(["time,T,ambient", *lines]))
    return ["--data", "log.csv", *SETTINGS[:-1]]


@pytest.mark.slow
def test_readings_that_turn_round_lead_to_a_fit_of_one_part(run, tmp_path):
    options = heated_then_cooled(tmp_path)
    assert "turn round near 120 s" in "".join(run("new", "fit", *options, "-o", "all.xlsx")[1:])
    part = ["--set=fit_from=2 min", "--set=fit_to=400", "--set=predict_target=50"]
    output = run("new", "fit", *options, *part)[1]
    assert "Only the readings from 120 to 400 s are used." in output
    found = names(run, "fit.xlsx")
    assert (found["used"], found["readings"][0]) == (15, [20])
    every_h = [found[name] for name in ("h_used", "first_half", "second_half")]
    assert every_h == pytest.approx([10] * 3, rel=1e-3)
    assert found["predicted_time"] == pytest.approx(100 * np.log(2), rel=1e-3)


@pytest.mark.slow
def test_a_part_that_is_set_in_the_workbook_asks_for_its_own_beginning(run, tmp_path):
    run("new", "fit", *heated_then_cooled(tmp_path), "--columns=1,2", "--set=Tinf=20")
    assert "set Ti to 80 °C and start to 120 s" in run("calc", "fit.xlsx", "--set=fit_from=120")[1]


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"fit_from": 0.25, "fit_to": 0.5}, "fewer than two readings"),
        slow({"fit_from": 500}, "fewer than two readings"),
        slow({"fit_to": "soon"}, "fit_to needs a number"),
        slow({"fit_to": 30, "Readings!B10": 50}, "the times to be in order"),
        slow({"fit_from": 600, "fit_to": 1800, "times_unit": "min"}, "from 600 to 1800 s"),
        slow({"fit_from": 10, "fit_to": 20, "Readings!C15": "", "Readings!C25": ""}, "11 to 19 s"),
    ],
)
def test_the_limits_of_a_part(inputs, words):
    assert words in solved("fit", **inputs).value("summary")


@pytest.mark.parametrize(
    ("seconds", "setting", "is_far", "is_doubtful"),
    [
        (60, "predict_target=30", True, True),
        slow(60, "predict_t=500", True, True),
        slow(60, "predict_target=200", True, False),
        slow(60, "predict_target=200 predict_Tinf=0", True, True),
        slow(60, "predict_target=30 Tinf=20", False, False),
        slow(600, "predict_target=25", False, True),
        slow(600, "predict_target=25 predict_size=0.01", False, True),
        slow(600, "predict_target=100 predict_size=0.01", False, False),
    ],
)
def test_a_prediction_that_rests_on_a_fitted_ambient_is_doubted(
    run, tmp_path, seconds, setting, is_far, is_doubtful
):
    """Free convection, whose h goes as the fourth root of the difference, in a room at 20 °C."""
    lines = (f"{t:g},{20 + 280 / (1 + t / 400) ** 4:.1f}" for t in np.linspace(0, seconds, 21))
    (tmp_path / "log.csv").write_text("\n".join(["time,T", *lines]))
    settings = [*SETTINGS[:-1], *(f"--set={each}" for each in setting.split())]
    status, output, errors = run("new", "fit", "--data", "log.csv", *settings)
    assert (status, "never reaches" in output) == (0, False)
    assert ("K beyond the readings" in errors, "is doubtful" in output) == (is_far, is_doubtful)
    assert ("in still air it falls" in output) == ("Tinf=20" in setting)


def test_what_was_not_given_is_said(run, tmp_path):
    lines = [f"{t},{90 - 70 * np.exp(-t / 10)}" for t in range(0, 30, 2)]
    (tmp_path / "log.csv").write_text("\n".join(["time,T", *lines]))
    status, output, errors = run("new", "fit", "--data", "log.csv", *SETTINGS[:3])
    assert status == 0
    assert "Tinf = 90 ± " in output
    assert "still sets rho = 8498; cp = 377" in errors


def test_a_walls_curves_come_from_the_file_and_its_text_stays_text(run, tmp_path):
    lines = [f"1/1/16 {hour}:00;{50 + hour};0,{hour}5;1" for hour in range(6)]
    headings = "Date;Temperature (°F);sun [kW/m2];=HYPERLINK(A1)"
    (tmp_path / "log.csv").write_text("\n".join([headings, *lines]), "utf-8")
    assert run("new", "wall", "--data", "log.csv", "--set=front_h=inf", "--set=place=front")[0] == 0
    found = names(run, "wall.xlsx")
    assert found["curves"][3][:4] == [7200, pytest.approx(100 / 9), 250, 1]
    assert (found["t"], found["front_temperature"]) == (5, pytest.approx(23 / 1.8))
    assert {cell.data_type for cell in openpyxl.load_workbook("wall.xlsx")["Curves"][4][1:5]} == {
        "s"
    }


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("fit", "--data", "missing.csv"), "cannot load missing.csv: it cannot be read"),
        (("sweep", "--data", "log.xlsx"), "--data is for the templates howlong, wall and fit"),
        (("fit", "--columns", "1,2"), "the file that --data names"),
        (("fit", "--data", "log.xlsx", "-o", "log.xlsx", "--force"), "which would be lost"),
    ],
)
def test_refusals_write_nothing(run, tmp_path, arguments, message):
    (tmp_path / "log.xlsx").write_text("mine")
    status, _, errors = run("new", *arguments)
    assert (status, message in errors) == (2, True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
