import math
import re

import numpy as np
import openpyxl
import pytest
import xlsxwriter
from openpyxl.utils.formulas import FORMULAE

from tests.hosts import iron, naming
from tests.support import (
    CHANGES,
    CONCRETE,
    SHAPES,
    as_text,
    assert_same_results,
    sampled,
    slow,
    table,
)
from xlslab.calling.declaration import FUNCTIONS
from xlslab.calling.errors import CellError
from xlslab.hosts.catalogue import catalogue
from xlslab.hosts.portable.compiler import add_lambdas, defined_names, stored_form
from xlslab.hosts.portable.exemptions import EXEMPT
from xlslab.hosts.sheet import call
from xlslab.templates.library import TEMPLATES, generate
from xlslab.xlsx.book import Book

NAMES = {name.name: name for name in defined_names()}
PORTABLE = [name for name, template in TEMPLATES.items() if not template.not_portable_because]
# The functions after Excel 2007 that the LAMBDAs may use. Excel 2024 has all of them.
NEWER = {"ISOMITTED", "LAMBDA", "LET", "MAP", "NUMBERVALUE", "REDUCE", "SCAN", "SEQUENCE"}
NEWER |= {"SWITCH", "UNICHAR", "VSTACK", "XMATCH"}
TEMPERATURE_SPAN = 160


def words(formula):
    """Each name in a stored formula, and whether it is called."""
    bare = re.sub(r'"[^"]*"|#[A-Z]+!|(?<![\w.])\d[\d.]*(?:E[+-]\d+)?', "", formula)
    return re.findall(r"([A-Za-z_][\w.]*)(\(?)", bare)


def test_every_function_is_portable_or_exempt():
    public = {name for name in NAMES if "." not in name}
    assert public | set(EXEMPT) == {entry.name for entry in catalogue(aliases=True)}
    assert set(EXEMPT) == {"C1", "SLABSIM", "SLABWHY", "SLABPROP", "SLABSOLVE", "SLABFIT"} | {
        "SLABCHECK",
        "SLABEXPLAIN",
        "SLABRANGE",
        "HOWLONG",
        "HOWHOT",
        "COREDOSE",
        "THINGH",
        "HCONV",
        "LOGDOSE",
        "SLABUNIT",
    } | {n for n in FUNCTIONS if "WALL" in n}
    assert not public & set(EXEMPT)


@pytest.mark.parametrize("name", NAMES.values(), ids=NAMES)
def test_each_name_obeys_the_file_format(name):
    assert naming.is_legal_function_name(name.name)
    assert 0 < len(name.comment) <= 255
    assert len(name.formula) <= 8192
    assert name.formula.startswith("_xlfn.LAMBDA(")
    assert np.cumsum([(c == "(") - (c == ")") for c in name.formula]).max() <= 64
    assert all(len(text) <= 255 for text in name.formula.split('"')[1::2])
    for word, called in words(name.formula):
        prefix, _, rest = word.partition(".")
        if prefix in ("_xlpm", "_xlop"):
            assert naming.is_legal_defined_name(rest)
            assert "." not in rest
        elif prefix == "_xlfn":
            assert rest in NEWER
        elif called:
            assert word in NAMES or word in FORMULAE - NEWER
        else:
            assert word in ("TRUE", "FALSE")


def test_no_name_is_recursive_or_unused():
    used = set()

    def depth(name, callers=()):
        assert name not in callers
        used.add(name)
        callees = {word for word, _ in words(NAMES[name].formula)} & NAMES.keys()
        return 1 + max((depth(callee, (*callers, name)) for callee in callees), default=0)

    assert max(depth(name) for name in NAMES if "." not in name) <= 15
    assert used == set(NAMES)


def test_argument_lists_are_the_declared_ones():
    for name in FUNCTIONS.keys() - EXEMPT:
        listed = [
            f"{'_xlop' if a.optional else '_xlpm'}.{a.name}_" for a in FUNCTIONS[name].arguments
        ]
        assert NAMES[name].formula.startswith(f"_xlfn.LAMBDA({','.join(listed)},_xlfn.LET(")


def test_the_stored_form_is_xlsxwriters(tmp_path):
    # XlsxWriter's manual gives a named LAMBDA as _xlfn.LAMBDA(_xlpm.temp, (5/9) * (_xlpm.temp-32)).
    expected = "_xlfn.LAMBDA(_xlpm.temp_,(5/9)*(_xlpm.temp_-32))"
    assert stored_form("LAMBDA(temp,  # in °F\n (5/9) * (temp - 32))") == expected
    with xlsxwriter.Workbook(tmp_path / "theirs.xlsx", {"use_future_functions": True}) as book:
        sheet = book.add_worksheet()
        for row, name in enumerate(NAMES.values()):
            book.define_name(name.name, f"={name.formula}")
            sheet.write_formula(row, 0, name.formula.replace("_xlfn.", ""))
    ours = openpyxl.Workbook()
    add_lambdas(ours)
    ours.save(tmp_path / "ours.xlsx")
    theirs = Book.open(tmp_path / "theirs.xlsx")
    assert Book.open(tmp_path / "ours.xlsx").names == theirs.names
    assert [formula.text for formula in theirs.formulas] == [
        name.formula for name in NAMES.values()
    ]


def test_worked_examples(tmp_path):
    rows = table("worked_examples")
    found = iron.evaluate([row["formula"] for row in rows], tmp_path / "a.xlsx")
    assert found == pytest.approx([float(row["exact"]) for row in rows], rel=1e-9)


def random_state(rng, least_Fo):
    """Arguments by name, for any function."""
    shape = str(rng.choice([*SHAPES, "insulated"]))
    size, k, rho, cp = 10 ** rng.uniform([-3, -2, 1, 2], [1, 3, 4, 4])
    length = size if shape == "insulated" else size / 2
    Bi = "inf" if rng.random() < 0.1 else 10 ** rng.uniform(-6, 6)
    Fo = 10 ** rng.uniform(math.log10(least_Fo), 1) / rng.choice([1, min(1, float(Bi))])
    pos = float(rng.choice([0, 1, rng.random(), max(0, 1 - 3 * rng.random() * Fo**0.5)]))
    t, h = Fo * length**2 * rho * cp / k, Bi if Bi == "inf" else Bi * k / length
    state = {"shape": shape, "size": size, "k": k, "rho": rho, "cp": cp, "Bi": Bi, "Fo": Fo}
    state |= {"pos": pos, "t": t, "h": h, "n": int(rng.integers(1, 50)), "flux": k / length}
    state |= dict(zip(("Ti", "Tinf"), rng.permutation([40.0, 200.0]), strict=True))
    state |= {"terms": int(rng.choice([0, 0, 0, 0, 1, 3])), "depth": (1 - pos) * length}
    state |= {
        "size_x": size,
        "size_y": 2 * size,
        "size_z": "inf",
        "pos_x": pos,
        "pos_y": 0.5,
        "pos_z": 0,
    }
    state |= {"diameter": size, "length": 3 * size, "pos_r": pos, "vol_per_area": length}
    return state | {
        "Ta": 40,
        "ka": k,
        "rhoa": rho,
        "cpa": cp,
        "Tb": 200,
        "kb": 1,
        "rhob": 900,
        "cpb": 800,
    }


def arguments_of(name, state):
    return [state[argument.name] for argument in FUNCTIONS[name].arguments]


def python(name, state):
    return call(name, arguments_of(name, state))[0][0]


INVERSES = {  # each one's forward function, and the unknown there
    "FOURIERFOR": ("THETA", "Fo"),
    "BIOTFOR": ("THETA", "Bi"),
    "SLABWIDTH": ("SLABT", "size"),
    "SLABTIME": ("SLABT", "t"),
    "SLABH": ("SLABT", "h"),
    "SLABTINF": ("SLABT", "Tinf"),
    "SLABDEPTH": ("SLABT", "pos"),
    "SLABWIDTHQ": ("HEATFRAC", "Fo"),
    "SLABTIMEQ": ("HEATFRAC", "Fo"),
    "LUMPEDTIME": ("LUMPEDT", "t"),
    "SEMIINFDEPTH": ("SEMIINFT", "depth"),
    "SEMIINFTIME": ("SEMIINFT", "t"),
    "BOXTIME": ("BOXT", "t"),
    "SHORTCYLTIME": ("SHORTCYLT", "t"),
}


@pytest.mark.parametrize("name", sampled(sorted(FUNCTIONS.keys() - EXEMPT - INVERSES.keys()), 3))
def test_forward_functions_agree_with_python(name, tmp_path):
    rng = np.random.default_rng(list(name.encode()))
    states = [random_state(rng, least) for least in (1e-4, 1e-12) for _ in range(60)]
    found = iron.evaluate(
        [iron.call(name, arguments_of(name, s)) for s in states], tmp_path / "a.xlsx"
    )
    for state, value in zip(states, found, strict=True):
        expected = python(name, state)
        slack = (
            {"abs": 1e-7 * TEMPERATURE_SPAN} if name.endswith("T") and "HEAT" not in name else {}
        )
        if name in ("THETA", "HEATFRAC"):
            slack = {"abs": 1e-7}
        assert value == (expected if expected == "inf" else pytest.approx(expected, **slack)), state


@pytest.mark.parametrize("name", [x if x == "SLABWIDTH" else slow(x) for x in INVERSES])
def test_inverse_functions_agree_with_python(name, tmp_path):
    rng = np.random.default_rng(list(name.encode()))
    forward, unknown = INVERSES[name]
    states = [random_state(rng, least) for least in (1e-4, 1e-4, 1e-9) for _ in range(7)]
    for state in states:
        state["target"] = state["fraction"] = python(forward, state)
        # A spreadsheet keeps 15 digits of a typed number, and a flat curve magnifies the 16th.
        state |= {name: float(f"{v:.15g}") for name, v in state.items() if isinstance(v, float)}
    found = iron.evaluate(
        [iron.call(name, arguments_of(name, s)) for s in states], tmp_path / "a.xlsx"
    )
    answered = 0
    for state, value in zip(states, found, strict=True):
        expected, span = (
            python(name, state),
            1 if forward in ("THETA", "HEATFRAC") else TEMPERATURE_SPAN,
        )
        nudged = state[unknown] if state[unknown] == "inf" else state[unknown] * 0.999
        is_determined = (
            abs(python(forward, state | {unknown: nudged}) - state["target"]) > 1e-9 * span
        )
        if isinstance(expected, CellError):
            assert value == expected.code or not is_determined, state
        elif value != "#NUM!" or (is_determined and unknown != "pos"):
            assert value == pytest.approx(expected, rel=1e-6, abs=0), state
            answered += 1
    assert answered >= 10


CELLS = (None, " 35 ", "7.78E-07", "1,37", "0,197", "−20", "28 800", "2,300", "8 h", "1-2", "1 2")
CELLS += (
    True,
    -1,
    0,
    1.5,
    1001,
    "inf",
    "∞",
    " Sphere ",
    "wall",
    "cube",
    "s*",
    "centre",
    "surface",
    "#N/A",
)


@pytest.mark.parametrize("name", ["SLABT", "ZETAN", slow("SLABTIME"), "BIOTNUM", "LUMPEDTIME"])
def test_any_cell_gives_what_python_gives(name, tmp_path):
    function = FUNCTIONS[name]
    base = [*function.example, *[0] * len(function.arguments)][: len(function.arguments)]
    cases = [(place, row) for place in range(len(base)) for row in range(len(CELLS))]
    formulas = [
        iron.call(name, [*base[:place], "@", *base[place + 1 :]]).replace('"@"', f"C{row + 1}")
        for place, row in cases
    ]
    found = iron.evaluate(
        formulas, tmp_path / "a.xlsx", {f"C{n}": c for n, c in enumerate(CELLS, 1)}
    )
    for (place, row), value in zip(cases, found, strict=True):
        [[expected]] = call(name, [*base[:place], CELLS[row], *base[place + 1 :]])
        expected = expected.code if isinstance(expected, CellError) else pytest.approx(expected)
        assert value == expected, (function.arguments[place].name, CELLS[row])


def test_impossible_targets_and_ranges(tmp_path):
    Ti, Tinf, _, *material = CONCRETE
    impossible = [
        ("SLABWIDTH", (150, 28800, *CONCRETE, 1)),
        ("SLABWIDTH", (40, 28800, *CONCRETE)),
        ("SLABWIDTH", (200, 28800, *CONCRETE)),
        ("SLABWIDTH", (95, 0, *CONCRETE)),
        ("SLABWIDTH", (250, 28800, *CONCRETE, 0, 0, 1)),
        ("SLABWIDTHQ", (1, 28800, 35, *material)),
        ("SLABWIDTHQ", (0, 28800, 35, *material)),
        ("SLABTIMEQ", (1, 0.5, 35, *material)),
        ("SLABTIME", (200, 0.5, *CONCRETE)),
        ("SLABTIME", (200, 0.5, Ti, Tinf, "inf", *material, 1)),
        ("SLABH", (150, 0.5, 28800, Ti, Tinf, *material)),
        ("SLABDEPTH", (60, 0.5, 28800, *CONCRETE)),
        ("SEMIINFDEPTH", (190, 28800, *CONCRETE)),
        ("SEMIINFDEPTH", (95, 0, *CONCRETE)),
        ("SEMIINFTIME", (95, 0, Ti, Tinf, "inf", *material)),
        ("BOXTIME", (95, "inf", "inf", "inf", *CONCRETE)),
        ("SURFACEFLUX", (1, 0, Ti, Tinf, "inf", *material)),
    ]
    expected = {iron.call(*case): "#NUM!" for case in impossible} | {
        "=SUM(THETA({1;2},{1;2;3}))": "#VALUE!",
        "=INDEX(DIFFUSIVITY({2;-1},{1,4},1),1,2)": 0.5,
        "=INDEX(DIFFUSIVITY({2;-1},{1,4},1),2,1)": "#NUM!",
        '=THETA(30,0.2,,"slab",)': pytest.approx(0.794499820256),
    }
    assert (
        dict(zip(expected, iron.evaluate(list(expected), tmp_path / "a.xlsx"), strict=True))
        == expected
    )


def test_two_answers_close_to_a_peak_give_the_smaller(tmp_path):
    rest = (1, 1, 0, 2, 1, 1, 1, 1, "slab", 1)
    sizes = np.geomspace(0.01, 100, 20_001)
    curve = np.ravel(call("SLABT", [sizes, *rest]))
    target = curve.max() - 1e-6
    [found] = iron.evaluate([iron.call("SLABWIDTH", [target, *rest])], tmp_path / "a.xlsx")
    assert found == pytest.approx(sizes[(curve > target).argmax()], rel=1e-3)


BOX = {"shape": "box", "length": 0.6, "height": 0.9, "pos": "mean", "unknown": "time"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "changes"), [*((name, CHANGES[name]) for name in PORTABLE), ("calculator", BOX)]
)
def test_templates_recalculate_after_an_input_changes(name, changes, tmp_path, run):
    assert run("new", name, "--portable", "-o", "a.xlsx")[0] == 0
    assert run("calc", "a.xlsx")[0] == 0
    book, model = Book.open(tmp_path / "a.xlsx"), iron.load(tmp_path / "a.xlsx")
    defined = {spelling for spelling, _ in book.names.values()} - {"_xlnm.Print_Area"}
    assert defined == NAMES.keys() | book.named_areas().keys()
    assert not {cell.upper() for cell in book.named_areas()} & {name.upper() for name in NAMES}
    assert "xlwings.conf" not in book.sheets
    sheets = list(book.sheets)
    for cell, value in changes.items():
        sheet, row, column = book.named_areas()[cell].first
        update = (
            model.update_cell_with_text if isinstance(value, str) else model.update_cell_with_number
        )
        update(sheets.index(sheet), row, column, value)
    model.evaluate()
    # IronCalc loads a formatted blank cell as 0.
    blanks = {"alpha": 0} if name == "calculator" else {}
    expected = generate(name, as_text(blanks | changes), portable=True)
    found = {p: model.get_cell_value(sheets.index(p.sheet), *p[1:]) for p in expected.results}
    assert_same_results(expected, found, tolerance=1e-7)
