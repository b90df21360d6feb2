"""If one of these fails, run: python -m tests.regenerate"""

import doctest
import re
import shlex

import matplotlib
import numpy as np
import pytest

import xlslab
from tests.regenerate import REFERENCE, WORKBOOKS, reference
from tests.support import ROOT, as_printed, sampled, solved
from xlslab.hosts.headless.single import evaluate
from xlslab.xlsx.book import Book

# Stored results differ a little between machines, and those of the nonlinear solver the most.
SLACK = {"simulation": 1e-4, "fire": 0.1, "wall": 1e-9}
SLACK |= dict.fromkeys(("fit", "howlong", "pipe"), 1e-3)
# The table's trays and pots are solved iteratively, so rounding alone moves a time by 1e-4 of it.
SHARE = {"table": 5e-4}
README = (ROOT / "README.md").read_text(encoding="utf-8")
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_function_reference_is_current():
    assert REFERENCE.read_text(encoding="utf-8") == reference()


@pytest.mark.parametrize("path", WORKBOOKS, ids=lambda path: str(path.relative_to(ROOT)))
def test_committed_workbooks_are_current(path):
    name, portable = WORKBOOKS[path]
    committed = Book.open(path).package
    fresh = Book.from_bytes(solved(name, portable).saved()).package
    assert committed.parts.keys() == fresh.parts.keys()
    for part in fresh.parts.keys() - {"docProps/app.xml"}:
        for old, new in zip(committed.xml(part).iter(), fresh.xml(part).iter(), strict=True):
            assert (old.tag, dict(old.attrib)) == (new.tag, dict(new.attrib)), part
            if old.text != new.text:
                share, slack = SHARE.get(name, 1e-9), SLACK.get(name, 1e-12)
                assert old.tag.endswith("}v"), part
                assert float(old.text) == pytest.approx(float(new.text), rel=share, abs=slack)


def test_no_other_workbook_is_committed():
    assert set((ROOT / "workbooks").rglob("[!~.]*.xlsx")) == set(WORKBOOKS)


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text("utf-8"))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_in_the_docs_lead_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", page.read_text("utf-8")):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name}: {path}"
            assert not anchor or anchor in anchors(target), f"{page.name}: {path}#{anchor}"


def test_the_manual_stays_short():
    assert sum(len(x.read_text("utf-8").split()) for x in PAGES if x != REFERENCE) <= 19_000


def test_the_page_on_python_prints_what_it_says(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    matplotlib.use("agg")
    failed, tried = doctest.testfile(str(ROOT / "docs/python.md"), False, encoding="utf-8")
    assert (failed, tried > 5) == (0, True)


def test_the_readmes_python_prints_what_it_says():
    (code,) = re.findall(r"(?s)```python\n(.*?)```", README)
    example = doctest.DocTestParser().get_doctest(code, {}, "README", None, 0)
    assert doctest.DocTestRunner().run(example) == (0, code.count(">>>"))


def test_the_readmes_formulas_give_its_answers():
    rows = re.findall(r"(?m)^\|.*`(=.*)` \| ([-\d.]+(?: to [\d.]+)?) ", README)
    assert len(rows) == README.count("| `=") - 1  # the fit needs readings, and is run below
    for formula, printed in rows:
        assert evaluate(formula) == ([list(map(as_printed, printed.split(" to ")))], [])


def test_the_readmes_fit_finds_what_made_its_readings():
    (formula,) = re.findall(r"`(=SLABFIT.*)`", README)
    times = np.arange(8.0, 60, 2)
    readings = xlslab.temperature(0.051, times - 6, 5.4, 54.2, 1800, 116, 8498, 377, 0, "sphere")
    for name, column in (("times", times), ("readings", readings)):
        formula = formula.replace(name, "{" + ";".join(map(str, column)) + "}")
    h, start, *_ = evaluate(formula)[0]
    assert (h[1], start[1]) == pytest.approx((1800, 6), rel=1e-6)


def test_the_readmes_first_command_prints_what_it_says(run):
    printed = run("new")[1]
    for figure in re.findall(r"[\d.]+ (?:m|°C)\b", README.split("The first prints")[1][:110]):
        assert figure in printed


def test_the_table_that_is_filled_down():
    page = (ROOT / "docs/questions.md").read_text("utf-8")
    (formula,), rows = (
        re.findall(r"(?m)^`(=.*)`$", page),
        re.findall(r"\| \d \| (\d+) \| (\d+)", page),
    )
    assert len(rows) == 3
    for diameter, printed in rows:
        assert evaluate(formula.replace("A2", diameter)) == ([[as_printed(printed)]], [])


COMMANDS = re.findall(r"(?m)^xlslab (new .*)$", (ROOT / "docs/templates.md").read_text("utf-8"))


@pytest.mark.parametrize("command", sampled(COMMANDS, 3), ids=lambda command: command[:36])
def test_the_templates_commands_answer_with_no_doubt(run, command):
    status, _, errors = run(*shlex.split(command))
    assert (status, errors.count("warning")) == (0, errors.count("the sample still sets"))


EXAMPLES = [
    example
    for page in PAGES
    for example in re.findall(r"^(=.*)\n([-\d.e ]+)$", page.read_text("utf-8"), re.MULTILINE)
]


@pytest.mark.parametrize(("formula", "printed"), EXAMPLES, ids=lambda text: text[:20])
def test_formulas_in_the_docs_give_what_is_printed_under_them(formula, printed):
    rows, doubts = evaluate(formula)
    found = [cell for row in rows for cell in row]
    assert not doubts
    assert found == [as_printed(text) for text in printed.split()]
