import doctest
import inspect
import pickle
import re
import sys

import numpy as np
import pytest

import xlslab
from tests import oracle
from tests.support import CONCRETE, DATA, sampled, table
from xlslab.calling.declaration import FUNCTIONS
from xlslab.hosts.catalogue import catalogue
from xlslab.hosts.headless.single import evaluate

CONTRACT = [
    line.rpartition(" ")[::2] for line in (DATA / "contract.txt").read_text("utf-8").splitlines()
]


@pytest.mark.parametrize(("usage", "python_name"), CONTRACT)
def test_released_signatures_hold(usage, python_name):
    """Optional arguments may have been added at the end."""
    released = re.compile(re.escape(usage[:-1]) + r"(, \[\w+\])*\)")
    (usage,) = filter(released.fullmatch, (entry.usage for entry in catalogue(aliases=True)))
    if usage.endswith("…)"):
        usage = usage.replace("name, arguments…", "function, args, kwargs")
    parameters = inspect.signature(getattr(xlslab, python_name)).parameters.values()
    spelt = [p.name if p.default is p.empty else f"[{p.name}]" for p in parameters]
    assert usage.endswith(f"({', '.join(spelt)})")


@pytest.mark.parametrize("row", table("selfchecks"), ids=lambda row: row["formula"][:30])
def test_released_selfchecks_still_pass(row):
    [[result]], expected = evaluate(row["formula"])[0], row["expected"]
    is_text = isinstance(result, str)
    assert result == (expected if is_text else pytest.approx(float(expected), rel=1e-9, abs=0))


def test_the_contract_lists_every_public_name():
    assert {name for _, name in CONTRACT} | {"InputError", "NoSolution", "Doubt"} == set(
        xlslab.__all__
    )


@pytest.mark.parametrize("name", sampled(FUNCTIONS, 3))
def test_each_declared_example_is_the_oracles_value(name):
    function = FUNCTIONS[name]
    assert function.gives == pytest.approx(
        float(oracle.EXAMPLES[name](*function.example)), rel=1e-11
    )
    result = getattr(xlslab, function.body.__name__)(*function.example)
    assert type(result) is float
    assert result == pytest.approx(function.gives, rel=1e-11)


def test_the_docstrings_examples_run():
    modules = {sys.modules[function.body.__module__] for function in FUNCTIONS.values()}
    results = np.sum([tuple(doctest.testmod(module)) for module in modules], axis=0)
    assert results.tolist() == [0, len(FUNCTIONS)]


@pytest.mark.parametrize("row", table("worked_examples"), ids=lambda row: row["case"])
def test_worked_examples_as_formulas(row):
    assert evaluate(row["formula"])[0] == [[pytest.approx(float(row["exact"]), rel=1e-9)]]


def test_functions_can_go_to_other_processes():
    assert pickle.loads(pickle.dumps(xlslab.slab_width)) is xlslab.slab_width


def test_an_insulated_slab_is_half_of_a_slab():
    half = xlslab.temperature(0.25, 28800, *CONCRETE, 0, " INSULATED ")
    assert half == pytest.approx(97.1843902973)
    assert xlslab.heat_gained(0.25, 1e9, *CONCRETE, "insulated") == pytest.approx(
        2000 * 880 * 0.25 * 160
    )


def test_an_infinite_size_gives_the_simpler_body():
    assert xlslab.box_temperature(0.5, "inf", "inf", 28800, *CONCRETE) == pytest.approx(
        97.1843902973
    )
    face = xlslab.box_temperature("inf", "inf", "inf", 28800, *CONCRETE, "surface")
    assert face == pytest.approx(177.136072794)


def test_heat_is_per_unit_of_each_infinite_size():
    slab = 75672047.1128
    assert xlslab.box_heat("inf", 0.5, "inf", 28800, *CONCRETE) == pytest.approx(slab)
    assert xlslab.short_cylinder_heat("inf", 0.5, 28800, *CONCRETE) == pytest.approx(slab)
    # At first each face takes h·ΔT, and at last the volume holds rho·cp·ΔT.
    assert xlslab.box_heat(1, 2, "inf", [1e-15, 1e12], *CONCRETE) == pytest.approx(
        [6 * 35 * 160e-15, 2 * 2000 * 880 * 160], rel=1e-6, abs=0
    )


def test_at_the_start_everything_is_at_ti():
    rest = (0.1, 0.7, "inf", 1, 1, 1)
    assert xlslab.surface_temperature(1, 0, *rest) == xlslab.mean_temperature(1, 0, *rest) == 0.1
    assert xlslab.semi_infinite_temperature(0, 0, *rest) == 0.1
    assert xlslab.lumped_temperature(1, 0, 0.1, 0.7, "inf", 1, 1) == 0.1
    assert xlslab.semi_infinite_flux_temperature(0, 0, 0.1, 5, 1, 1, 1) == 0.1
    assert xlslab.surface_flux(1, 0, *CONCRETE) == pytest.approx(35 * 160)
