"""What holds for every template."""

import io
import re

import openpyxl
import pytest

from tests.hosts import naming
from tests.support import CHANGES, DATA, ROOT, sampled, solved
from xlslab.hosts.catalogue import catalogue
from xlslab.templates.library import TEMPLATES
from xlslab.xlsx.book import Book

RELEASED = dict(
    line.split(": ") for line in (DATA / "named_cells.txt").read_text("utf-8").splitlines()
)


@pytest.fixture(scope="module", params=TEMPLATES)
def template(request):
    calculation = solved(request.param)
    return request.param, calculation, calculation.saved()


def test_it_calculates_and_every_result_is_stored(template):
    name, calculation, content = template
    assert calculation.errors == {}
    assert calculation.doubts == []
    stored = openpyxl.load_workbook(io.BytesIO(content), data_only=True)
    for (sheet, row, column), value in calculation.results.items():
        assert stored[sheet].cell(row, column).value == (None if value == "" else value)
    if CHANGES[name]:
        changed = solved(name, **CHANGES[name])
        assert changed.errors == {}
        assert changed.value("summary") != calculation.value("summary")


def test_named_cells_are_legal_and_released_ones_remain(template):
    name, calculation, _ = template
    names = calculation.book.named_areas()
    assert set(RELEASED[name].split()) <= set(names)
    assert all(map(naming.is_legal_defined_name, names))


def test_formulas_suit_excel(template):
    ours = {entry.name for entry in catalogue(aliases=False)}
    formulas = [formula.text for formula in template[1].book.formulas]
    called = re.findall(r"([\w.]+)\(", re.sub(r'"[^"]*"', "", " ".join(formulas)))
    assert sum(name in ours for name in called) <= 150
    assert set(called) <= ours | openpyxl.utils.FORMULAE  # none needs a prefix
    assert [formula for formula in formulas if len(formula) > 520] == []
    assert all(len(text) <= 255 for formula in formulas for text in formula.split('"')[1::2])


def test_charts_have_axes_and_cover_no_cells(template):
    for sheet in openpyxl.load_workbook(io.BytesIO(template[2])):
        for chart in sheet._charts:
            assert chart.title
            assert all(axis.title and axis.delete is False for axis in (chart.x_axis, chart.y_axis))
            start, end = chart.anchor._from, chart.anchor.to
            covered = sheet.iter_rows(
                start.row + 1, end.row, start.col + 1, end.col, values_only=True
            )
            assert {value for row in covered for value in row} == {None}


def test_no_title_follows_a_cell_and_a_unit_that_can_change_is_in_the_legend(template):
    """Calc keeps a title's first text for ever."""
    name, _, content = template
    book, can_change = Book.from_bytes(content), TEMPLATES[name].has_units or name == "calculator"
    for chart in (book.package.xml(part) for part in book.package.parts if "charts/chart" in part):
        assert not chart.findall(".//{*}title//{*}strRef")
        if can_change:
            assert "°" not in "".join(text.text for text in chart.iter("{*}t"))
            assert "Temperature (°C)" in chart.findall(".//{*}ser/{*}tx//{*}v")[-1].text


def test_working_sheets_are_hidden_and_no_input_is(template):
    for sheet in openpyxl.load_workbook(io.BytesIO(template[2])):
        if sheet.title in ("Working", "Checks", "Words", "Units", "xlwings.conf"):
            assert sheet.sheet_state == "hidden"
        assert sheet.sheet_state == "visible" or not sheet.data_validations.dataValidation


def test_charts_store_their_points_for_previews(template):
    book = Book.from_bytes(template[2])
    charts = [book.package.xml(part) for part in book.package.parts if "charts/chart" in part]
    for reference in (found for chart in charts for found in chart.iter("{*}numRef", "{*}strRef")):
        cells = [cell for [cell] in book.grid(book.area(reference.findtext("{*}f"), None))]
        kind = float if reference.tag.endswith("numRef") else str
        stored = [kind(point.text) for point in reference.iter("{*}v")]
        assert stored == [cell for cell in cells if isinstance(cell, kind)]


def test_sheets_print_one_page_wide_and_inputs_are_validated(template):
    for sheet in openpyxl.load_workbook(io.BytesIO(template[2])):
        if sheet.sheet_state == "visible" and sheet.title != "xlwings.conf":
            assert sheet.sheet_properties.pageSetUpPr.fitToPage
        ranges = (area for rule in sheet.data_validations.dataValidation for area in rule.sqref)
        validated = {sheet.cell(*place).coordinate for area in ranges for place in area.cells}
        yellow = {c.coordinate for row in sheet for c in row if c.fill.fgColor.rgb == "00FFF8DC"}
        assert yellow == validated


def test_a_sound_call_is_never_given_as_the_reason():
    assert solved("charts", pos=2).value("summary").startswith("No answer: pos must be")
    assert "OK" not in solved("calculator", unknown="ambient", target=-200).value("summary")


def test_xlwings_settings_hold_no_path(template):
    workbook = openpyxl.load_workbook(io.BytesIO(template[2]))
    assert list(workbook["xlwings.conf"].values) == [("UDF Modules", "xlslab.udfs")]
    assert not any(str(ROOT).encode() in part for part in template[1].book.package.parts.values())


IMPOSSIBLE = [
    ("sweep", {"target": 250}, "no size gives target = 250"),
    ("sweep", {"target": 30}, "no size gives target = 30"),
    ("sweep", {"k": 0}, "k must be positive, got 0"),
    ("sweep", {"Tinf": 40}, "is 40 for every size"),
    ("sweep", {"t": "8 kg"}, 't must be a number, got "8 kg"'),
    ("storage", {"fraction": 1}, "no size gives fraction = 1"),
    ("insulated", {"thickness": -1}, "size must be positive"),
    ("simulation", {"rho": 0}, "rho must be positive"),
    ("simulation", {"chosen": 7}, "choose a trial from 1 to 5"),
    ("wall", {"Wall!C8": -1}, "The thickness of layer 2, −1 mm, must be a number above 0"),
    ("wall", {"front_Tinf": "outsid"}, 'did you mean "outside'),
    ("fire", {"Fire!B7": "concret"}, "not a listed material"),
    ("fire", {"cover": 500}, "Cover, 500 mm, is more than the whole thickness, 120 mm"),
    (
        "fire",
        {"units": "US", "cover": 9},
        "Cover, 9 in, is more than the whole thickness, 4.724",
    ),
    ("fire", {"Ti": -300}, "temperature, −300 °C, is below absolute zero"),
    ("fire", {"units": "metric"}, "Units, metric, must be one of SI, US"),
    ("wall", {"material of 2": "wol"}, 'material of layer 2 is "wol"'),
    ("wall", {"thickness of 1": "4 kg"}, 'thickness of layer 1 = "4 kg" has a unit'),
    ("wall", {"shape": "sphere"}, "a solid sphere has no back"),
    ("howlong", {"reading_time_1": 5, "reading_1": 59}, "but the thing can never be above 22 °C"),
    ("pipe", {"insulation_thickness": 0}, "a bare metal needs its emissivity"),
    ("howlong", {"surroundings": "stil air"}, 'surroundings is "stil air"'),
    ("howlong", {"log_reductions": 6}, "The microbe's D needs a number above 0"),
    ("howlong", {"target": "cold"}, "target must be a number"),
    ("howlong", {"'How long'!P1010": 5}, "the readings go past row"),
    ("pipe", {"wall_thickness": 11}, "leaves no bore in 22 mm"),
    ("pipe", {"insulation": "lagging"}, 'insulation is "lagging"'),
    ("fit", {"times_unit": "fortnights"}, "choose the unit of the times"),
    ("calculator", {"shape": "box", "length": 1}, "height needs a number above 0"),
    ("calculator", {"pos": "mean", "target": 250}, "cannot be reached"),
    ("fit", {"unknowns": "rho, cp, start"}, "cannot determine rho and cp"),
    ("fit", {"Readings!C10005": 54}, "too many readings"),
    ("calculator", {"alpha": -1}, "must be a number above 0"),
    ("charts", {"pos": 2}, "pos must be between 0 and 1"),
    ("calculator", {"target": 150, "pos": 1}, "177.136"),
    ("calculator", {"t_unit": "fortnight"}, "choose the unit of t from its list"),
    ("calculator", {"material": "chalk"}, "choose the material"),
    ("calculator", {"shape": "cone"}, "choose the shape"),
    ("calculator", {"unknown": "colour"}, "choose the unknown"),
    ("calculator", {"Ti": ""}, "Ti needs a number"),
    ("calculator", {"Ti": -300}, "Ti, −300 °C, is below absolute zero"),
    ("calculator", {"unknown": "ambient", "target": -200}, "would be below absolute zero"),
]


@pytest.mark.parametrize(("name", "inputs", "message"), sampled(IMPOSSIBLE, 10))
def test_an_impossible_input_gets_a_plain_message(name, inputs, message):
    calculation = solved(name, **inputs)
    assert calculation.value("summary").startswith("No answer: ")
    assert message in calculation.value("summary")
    assert calculation.value("minutes") == "–" if name == "howlong" else calculation.errors
    if not TEMPLATES[name].not_portable_because:
        assert solved(name, portable=True, **inputs).value("summary").startswith("No answer: ")
