"""Many real things on one page, each with its time, its likely range and a verdict on a limit."""

from typing import NamedTuple

from openpyxl import Workbook

from xlslab.templates.parts.common import EDIT_HINT, Template
from xlslab.templates.parts.form import Form, in_si
from xlslab.templates.parts.layers import NOT_PORTABLE
from xlslab.templates.parts.materials import ANY_MATERIAL, add_materials
from xlslab.templates.parts.page import Page, shifted
from xlslab.templates.parts.quantities import CONVECTION, MINUTES, TEMPERATURE, Dimension
from xlslab.templates.parts.rules import NUMBER, NUMBER_OR_WORDS, POSITIVE, Rule
from xlslab.templates.parts.styles import ALARM, AMBER, PASSED
from xlslab.templates.parts.surroundings import FLUIDS, FOR_SAFETY, lacks_scale
from xlslab.templates.parts.things import PLACES, THINGS, directed, says_never
from xlslab.templates.parts.words import about, chain, clause, sentence


class Column(NamedTuple):
    name: str
    rule: Rule
    width: float
    unit: Dimension | None = None


_ROWS, _FIRST_ROW = 30, 7
_LAST_ROW = _FIRST_ROW + _ROWS - 1
_COLUMNS = (
    Column("name", NUMBER_OR_WORDS, 16),
    Column("material", ANY_MATERIAL, 12),
    Column("thing", Rule.one_of(THINGS, or_another=True), 34),
    Column("Ti", NUMBER.or_text(), 8, TEMPERATURE),
    Column("surroundings", Rule.one_of((*PLACES, *FLUIDS), or_another=True), 17),
    Column("Tinf", NUMBER.or_text(), 10, TEMPERATURE),
    Column("target", NUMBER_OR_WORDS, 12, TEMPERATURE),
    Column("limit", POSITIVE.or_text(), 12, MINUTES),
)
_SAMPLES = (
    ("Stock", "thin soup", "pot 10 L, with a lid, stirred", 57, "ice bath", None, 21, 120),
    (
        "Stew, shallow",
        "stew",
        "open tray 300 x 500 x 40 mm, on a rack",
        57,
        "walk in cooler",
        None,
        21,
        120,
    ),
    ("Stew, deep", "stew", "pot 10 L, with a lid", 57, "fridge", 3, 21, 120),
)
_MOST_NOTES = 450  # characters, which fit under the summary
_TIMES = "minutes", "least", "most"
_VERDICTS = {"pass": PASSED, "measure it": AMBER, "fail": ALARM, "no answer": ALARM}
_MINUTES = "[<10]0.0;#,##0"
_RULE = (
    "A row passes only if its slow end is within the limit, and fails if its quick end is not. The "
    f"true time can lie outside the range. {FOR_SAFETY} This is a calculation, not a safety "
    "approval."
)
_WORKING = (
    *("Material", "Thing", "Ti", "Surroundings", "Tinf", "Target", "Limit", "Limit (min)"),
    *("Problem", "Is asked", "Seconds", "Low", "High", "Check", "Is answered", "In words", "Notes"),
)


def build(workbook: Workbook, portable: bool, system: str) -> None:
    subtitle = (
        f'{EDIT_HINT} A number may have its unit, as in "2 h". A blank Tinf is the usual one of '
        "that place. The limit is optional."
    )
    page = Page(workbook, "Table", "How long will each take?", subtitle, columns=13, width=8)
    page.widths(B=4, N=12, **{shifted("C1", 0, n)[0]: x.width for n, x in enumerate(_COLUMNS)})
    form = Form(page, system)
    page.put("C5", "Units", "label")
    units = form.units()
    assert units.rule
    page.input("D5", units.value, units.rule, units.name)
    page.put("K5:M5", "Minutes, at the core", "aside")
    headings = (x.unit.heading(x.name) if x.unit else x.name for x in _COLUMNS)
    page.headings("B6", ["#", *headings, "likely", "least", "most", "verdict"])
    page.put("O6", "note", "unit")

    subtitle = "Each row in SI, and its calls. It has the same number as on the first sheet."
    data = Page(workbook, "Working", "Working", subtitle, columns=len(_WORKING), width=14)
    data.row("B6", _WORKING, "header")
    for number, row in enumerate(range(_FIRST_ROW, _LAST_ROW + 1), 1):
        _inputs(form, number, row)
        _arguments(data, number, row)
        _calls(data, row)
        _results(page, number, row)
        _line(data, number, row)
    limits = f"H{_FIRST_ROW}:H{_LAST_ROW}"
    data.array(limits.replace("H", "I"), f'=IFERROR(SLABUNIT({limits},"min"),0)')
    page.name("rows", f"B6:O{_LAST_ROW}")
    page.name("verdicts", verdicts := f"N{_FIRST_ROW}:N{_LAST_ROW}")
    for verdict, colours in _VERDICTS.items():
        page.highlight(verdicts, f'N{_FIRST_ROW}="{verdict}"', *colours)
    page.put(f"B{_LAST_ROW + 2}:N{_LAST_ROW + 2}", _RULE, "note", height=28)
    # A note runs on past the printed page, so the notes are also gathered under the summary.
    notes = data.reference(f"R{_LAST_ROW}")
    more = '"… The rest are beside their rows"'
    form.doubt(
        f'{notes}<>""',
        f"IF(LEN({notes})>{_MOST_NOTES},LEFT({notes},{_MOST_NOTES})&{more},LEFT({notes},LEN({notes})-2))",
    )
    form.finish('problem=""', _summary(), None)
    page.sheet.row_dimensions[3].height = 30
    page.sheet.print_area = f"A1:N{_LAST_ROW + 2}"
    page.sheet.freeze_panes = f"A{_FIRST_ROW}"
    add_materials(workbook)


def _inputs(form: Form, number: int, row: int) -> None:
    values = _SAMPLES[number - 1] if number <= len(_SAMPLES) else [None] * len(_COLUMNS)
    form.page.put(f"B{row}", number, "unit")
    for index, (column, value) in enumerate(zip(_COLUMNS, values, strict=True)):
        name = f"{column.name}_{number}"
        sample = form.sample(name, f"{column.name} of {number}", value, column.unit)
        form.page.input(shifted(f"C{row}", 0, index), sample, column.rule, name)


def _arguments(data: Page, number: int, row: int) -> None:
    """Put a row's inputs into SI. Text stands for a blank, as Calc passes an empty cell as 0."""
    _, material, thing, Ti, around, Tinf, target, limit = (f"{x.name}_{number}" for x in _COLUMNS)
    in_words = directed(f'{target}&""')
    inputs = (
        f'{material}&""',
        f'{thing}&""',
        in_si(Ti, TEMPERATURE),
        in_si(around, CONVECTION),
        in_si(Tinf, TEMPERATURE),
        f"IF(ISNUMBER({target}),{TEMPERATURE.to_si(target)},{in_words})",
        f'IF({limit}="",1,{limit})',
    )
    data.row(f"B{row}", (f'=IFERROR({cell},"")' for cell in inputs))
    # Calc works out an empty text again on opening, which with no add-in would find a false fault.
    typed, problem = f"Table!C{row}:J{row}", '"OK"'
    for test, reason in (
        (f"N(I{row})<=0", f'"the limit, "&{limit}&", must be a time above 0"'),
        (lacks_scale(around), f'{around}&" needs its unit, such as °F"'),
        (f"SUMPRODUCT(1*ISERROR({typed}))>0", '"a cell holds an error"'),
    ):
        problem = f"IF({test},{reason},{problem})"
    data.row(f"J{row}", (f"={problem}", f'=AND(COUNTA({typed})>0,J{row}="OK",problem="")'))


def _calls(data: Page, row: int) -> None:
    call, is_asked = "HOWLONG(G#,B#,C#,D#,F#,E#)".replace("#", str(row)), f"K{row}"
    ends = about("SLABRANGE", call)
    is_never, check = says_never(about("SLABEXPLAIN", call)), about("SLABCHECK", ends)
    data.put(f"L{row}", f'=IF({is_asked},IFERROR({call}+0,"never"),"")')
    data.array(f"M{row}:N{row}", f'=IF({is_asked},IFERROR({ends},"never"),"")')
    data.put(f"O{row}", f'=IF({is_asked},IFERROR({check}&"","xlslab does not answer"),J{row})')
    data.put(
        f"P{row}", f"=IF({is_asked},IF(ISNUMBER(L{row}),TRUE,IFERROR({is_never},FALSE)),FALSE)"
    )


def _results(page: Page, number: int, row: int) -> None:
    limit, seconds, low, high, check, is_answered = (f"Working!{c}{row}" for c in "ILMNOP")
    for column, name, time in zip("KLM", _TIMES, (seconds, low, high), strict=True):
        minutes = f'=IF({is_answered},IF(ISNUMBER({time}),{time}/60,"never"),"")'
        page.put(f"{column}{row}", minutes, "value", _MINUTES, f"{name}_{number}")
    passes, may_pass = (
        f"IF(ISNUMBER({end}_{number}),{end}_{number}<={limit},FALSE)" for end in ("most", "least")
    )
    judged = f'IF({passes},"pass",IF({may_pass},"measure it","fail"))'
    judged = f'IF({is_answered},IF(limit_{number}="","no limit",{judged}),"no answer")'
    verdict = f'=IF(COUNTA(C{row}:J{row})=0,"",{judged})'
    page.put(f"N{row}", verdict, "value", name=f"verdict_{number}")
    page.put(f"O{row}", f'=IF({check}="OK","",{check})', "unit", name=f"note_{number}")


def _line(data: Page, number: int, row: int) -> None:
    """Put a row into words for the command line, and add its note to those of the rows above."""
    cells = {name: f"{name}_{number}" for name in (*_TIMES, "name", "verdict", "note")}
    likely, least, most = (
        "IFERROR(ROUND(#,IF(#<10,1,0)),#)".replace("#", cells[x]) for x in _TIMES
    )
    times = f'IF(P{row},{likely}&" ("&{least}&" to "&{most}&") min; ","")'
    note, above = cells["note"], f"R{row - 1}&" if number > 1 else ""
    data.put(f"R{row}", f'={above}IF({note}="","","Row {number}: "&{note}&". ")', "label")
    line = f'TRIM("{number} "&IFERROR({cells["name"]}&"",""))&": "&{times}&{cells["verdict"]}'
    data.put(f"Q{row}", f'=IF({cells["verdict"]}="","",{line})', "label", name=f"line_{number}")


def _summary() -> str:
    counts = {
        "pass": ("passes", "pass"),
        "measure it": ("must be measured",) * 2,
        "fail": ("fails", "fail"),
        "no limit": ("has no limit", "have no limit"),
        "no answer": ("has no answer", "have no answer"),
    }
    parts, names = [], []
    for verdict, (one, several) in counts.items():
        names.append(
            count := clause(f"count_{verdict.replace(' ', '_')}", f'COUNTIF(verdicts,"{verdict}")')
        )
        parts.append(f'IF({count}=0,"","; "&{count}&IF({count}=1," {one}"," {several}"))')
    total = clause("count_rows", "+".join(names))
    listed = sentence(
        "Of {total} {rows}, {parts}.",
        total=total,
        rows=f'IF({total}=1,"row","rows")',
        parts=f"MID({chain('counts', parts)},3,999)",
    )
    return f'IF({total}=0,"The table is empty.",{listed})'


TEMPLATE = Template(
    "a list of real things, each with its time, its range and a verdict on a time limit",
    build,
    "\n".join(["{summary}", *(f"{{line_{n}}}" for n in range(1, _ROWS + 1))]),
    not_portable_because=NOT_PORTABLE,
    has_units=True,
    samples=" ".join(f"thing_{n}" for n in range(1, len(_SAMPLES) + 1)),
)
