import math

import numpy as np
import pytest

import xlslab
from tests.support import CONCRETE, slow
from xlslab.calling.declaration import FUNCTIONS
from xlslab.calling.errors import CellError
from xlslab.hosts.sheet import call

HEADINGS = ("name", "thickness (mm)", "k", "rho", "cp")
LAYERS = [HEADINGS, ("brick", 100, 0.8, 1700, 800), ("wool", 50, 0.04, 30, 1400)]
FACES = (20, (-5, 25), (20, 8))
CHOICES = {"shape", "terms", "n", "result", "property", "material", "amount", "unit"}
TABLES = {"layers", "front", "back", "curves", "rule", "times", "temperatures", "surroundings"}
TABLES |= {"thing", "wrap", "readings"}
TYPICAL = {"place": 0.01, "period": 50_000, "bore": 0.1}


@pytest.mark.parametrize(
    "name", [x if x == "SLABT" else slow(x) for x in FUNCTIONS if x != "THINGH"]
)
def test_every_continuous_argument_from_a_thousand_times_off(name):
    function, rng = FUNCTIONS[name], np.random.default_rng(list(name.encode()))
    names = [argument.name for argument in function.arguments]
    others = {"place", "emissivity", "power"} if "thing" in names else set()  # in tests/things
    for unknown in (n for n in names if n not in CHOICES | TABLES | others):
        given = dict.fromkeys(names) | dict(zip(names, function.example, strict=False))
        if not isinstance(given[unknown], float | int) or (name, unknown) == ("HCONV", "diameter"):
            given[unknown] = TYPICAL.get(unknown, rng.uniform(0.1, 0.9))
        given |= {"shape": "cylinder"} if unknown == "bore" else {}
        given |= (
            {"surroundings": "still air", "shape": "sphere"}
            if (name, unknown) == ("HCONV", "diameter")
            else {}
        )
        [[target]] = call(name, list(given.values()))
        given[unknown] *= rng.choice([1e-3, 1e3])
        [[given[unknown]]] = call("SLABSOLVE", [unknown, target, name, *given.values()])
        # With radiation the function is itself good to 1e-5, and the search stops at a tenth of it.
        close = 1e-6 * 160 / target if (name, unknown) == ("SLABSIM", "emissivity") else 1e-10
        assert call(name, list(given.values())) == [[pytest.approx(target, rel=close)]], unknown


@pytest.mark.parametrize("guess", [-4e4, -0.04, 0, 0.04, 4e4, None])
def test_an_unknown_of_either_sign(guess):
    # After one time constant, 1/e of the difference is left.
    found = xlslab.solve("Tinf", -40 + 60 / math.e, "LUMPEDT", 1, 1, 20, guess, 1, 1, 1)
    assert found == pytest.approx(-40, rel=1e-13)


def test_a_walls_cells_in_their_own_units():
    def solved(unknown, flux):
        return xlslab.solve(unknown, flux, xlslab.wall_flux, LAYERS, "back", "inf", *FACES)

    films, wanted = 1 / 25 + 1 / 8, 25 / 5
    assert solved("thickness of 2", -5) == pytest.approx(40 * (wanted - films - 0.125))
    assert solved("K of Wool", -5) == pytest.approx(0.05 / (wanted - films - 0.125))
    assert solved("contact of brick", -5) == pytest.approx(wanted - films - 1.375)
    assert solved("h of front", -5) == pytest.approx(1 / (wanted - 1 / 8 - 1.375))
    assert solved("flux of front", 0) == pytest.approx(25 * 25)


def test_the_nearest_of_several_answers():
    peak = {"time": [0, 100, 200], "air": [20, 120, 20]}
    face = [LAYERS, "front", 0, 20, ("air", "inf")]
    for guess, expected in ((0.09, 50), (90, 50), (110, 150), (1.1e5, 150)):
        face[2] = guess
        assert xlslab.solve("t", 70, "WALLT", *face, curves=peak) == pytest.approx(expected)
    # Two answers that lie between neighbouring samples.
    assert xlslab.solve("t", 119.99, "WALLT", *face, curves=peak) == pytest.approx(100.01)


def test_ranges_broadcast_and_each_fails_alone():
    found = call(
        "SLABSOLVE", ["t", [[50], [25], [200], ["x"]], "LUMPEDT", 1, 9, 100, 0, [[1, 2]], 1, 1]
    )
    assert found[:2] == [pytest.approx([n * math.log(2), n * math.log(2) / 2]) for n in (1, 2)]
    assert found[2][0] == CellError(
        "#NUM!", "no t gives target = 200: the results seen run from 0 to 100"
    )
    assert found[3][1].reason == 'target must be a number, got "x"'


def test_a_jump_or_a_limit_is_no_answer():
    step = {"time": [0, 60, 60], "air": [20, 20, 120]}
    with pytest.raises(xlslab.NoSolution, match="jump past the target at t = 60"):
        xlslab.solve("t", 70, "WALLT", LAYERS, "front", 10, 20, ("air", "inf"), curves=step)
    for guess in (100, 1e9):
        with pytest.raises(xlslab.NoSolution, match="only level off at the target"):
            xlslab.solve("t", 200, xlslab.center_temperature, 0.5, guess, *CONCRETE)
    assert xlslab.solve("t", 40, xlslab.center_temperature, 0.5, 100, *CONCRETE) == 0


def test_a_function_with_a_value_only_in_a_narrow_window():
    found = xlslab.solve("target", math.log(2), "LUMPEDTIME", 3e5, 1, 293, 294, 1, 1, 1)
    assert found == pytest.approx(293.5, rel=1e-14)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["hh", 1, "THETA", 1, 1], 'THETA has no unknown "hh"; it has Bi, Fo, pos'),
        (["shape", 1, "THETA", 1, 1], 'has no unknown "shape"'),
        (["Fo", 0.5, "THETTA", 1, 1], 'third, such as "THETA"'),
        (["Fo", 0.5, "THETA", -1, 1], "Bi must be 0 or more"),
        (["Fo", 0.5, "THETA", 1, "soon"], 'Fo, as the unknown, must be a number, got "soon"'),
        (["Fo"], "takes the name of an xlslab function third"),
        (["k of 3", 0, "WALLT", LAYERS, 0, 1, *FACES], 'there is no layer "3"'),
        (["kk of 1", 0, "WALLT", LAYERS, 0, 1, *FACES], "did you mean k"),
        (["h of side", 0, "WALLT", LAYERS, 0, 1, *FACES], 'no face "side"'),
        (["h of back", 0, "WALLT", LAYERS, 0, 1, *FACES[:2]], "Tinf there is blank"),
        (["latent of 1", 0, "WALLT", LAYERS, 0, 1, *FACES], "melt there is blank"),
        (["Tinf of front", 0, "WALLT", LAYERS, 0, 1, 20, ("ISO 834", 25)], "not a curve"),
        (["h", 0, "SLABSIM", 1, 1, 0, 1, [[0, 1], [1, 2]], 1, 1, 1], "must be one number"),
    ],
)
def test_what_cannot_be_solved_says_why(arguments, reason):
    [[error]] = call("SLABSOLVE", arguments)
    assert reason in error.reason
    assert call("SLABWHY", ["slabsolve", *arguments]) == [[error.reason]]
