"""The sheet that makes the fit, judges it and prepares the charts' points."""

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName

from xlslab.properties.units import UNITS
from xlslab.templates.fit import part, verdict
from xlslab.templates.fit.model import (
    COLUMNS,
    FIT,
    IN_SI,
    LAST,
    MOST_UNKNOWNS,
    NUMBERS,
    POINTS,
    TABLE_ROWS,
    in_si,
    is_unknown,
    modelled,
    points,
)
from xlslab.templates.parts.page import Field, Page, block
from xlslab.templates.parts.words import about, clause, sentence


def add(workbook: Workbook, sample_sum: float) -> Page:
    subtitle = f"The fit, and at most {POINTS} of the readings for the charts."
    page = Page(workbook, "Working", "Working", subtitle, columns=18)
    page.widths(B=26, C=16)
    for name, formula in IN_SI.items():
        workbook.defined_names.add(DefinedName(name, attr_text=formula))
    _used(page)
    _units(page)
    _state(page, sample_sum)
    _fit(page)
    _unknowns(page)
    part.add(page)
    _points(page)
    verdict.add_halves(page)
    return page


def _used(page: Page) -> None:
    given = [(field.name, field.name, field.unit) for field in NUMBERS] + [("start", "start", "s")]
    fields = [
        Field(name, f"{name}_used", f'=IFERROR(VLOOKUP("{name}",fitted,2,FALSE)+0,{own})', unit)
        for name, own, unit in given
    ]
    page.fields("B4", "Given or fitted", fields, span=1)
    page.name("unit_table", block("B5", len(fields), 3))


def _units(page: Page) -> None:
    page.row("B36", ("Column", "Factor", "Offset"), "header")
    for row, (name, dimension) in enumerate(COLUMNS.items(), 37):
        page.put(f"B{row}", name)
        for letter, term in (("C", "factor"), ("D", "offset")):
            terms = (f'({name}_unit="{u.symbol}")*{getattr(u, term)!r}' for u in UNITS[dimension])
            page.put(f"{letter}{row}", "=" + "+".join(terms), name=f"{name}_{term}")


def _unknowns(page: Page) -> None:
    listed = '","&SUBSTITUTE(SUBSTITUTE(unknowns," ",""),";",",")&","'
    has_start, has_Ti = (f'ISNUMBER(SEARCH(",{name},",{listed}))' for name in ("start", "Ti"))
    every = f'=unknowns&IF(AND(Ti_is="a guess",NOT({has_Ti})),", Ti","")'
    fields = [
        Field("All the unknowns", "all_unknowns", every),
        Field("Where t = 0, if it is given", "origin", f"=IF({has_start},0,N(start))", "s"),
    ]
    page.fields("B45", "The fit's terms", fields, span=1)


def _state(page: Page, sample_sum: float) -> None:
    problems = {
        **{f"{name}_factor=0": f"choose the unit of the {name} from its list" for name in COLUMNS},
        **{
            f'AND({name}<>"",NOT(ISNUMBER({name})))': f"{name} needs a number of seconds"
            for name in ("start", "fit_from", "fit_to")
        },
        **part.PROBLEMS,
        "COUNT(past_the_end)>0": "there are too many readings; use xlslab new fit --data",
        "AND(is_logged,2*COUNT(ambient)<=COUNT(times)+2)": "the ambient needs most rows, or none",
        f'LEN(all_unknowns)-LEN(SUBSTITUTE(all_unknowns,",",""))>={MOST_UNKNOWNS}': (
            f"the table has room for {MOST_UNKNOWNS} unknowns"
        ),
    }
    problem = '""'
    for test, text in reversed(problems.items()):
        problem = clause("first_problem", f'IF({test},"{text}",{problem})')
    squares = f"SUMSQ({points('M')})"
    fields = [
        Field("Is the ambient logged?", "is_logged", "=COUNT(ambient)>0"),
        Field("Is it the sample?", "is_sample", f"=ABS(SUM(readings)-{sample_sum:.2f})<0.001"),
        Field("Problem", "problem", f"={problem}"),
        Field("Is there a fit?", "is_fitted", '=AND(problem="",ISNUMBER(INDEX(fitted,1,2)))'),
        Field(
            "Correlation of residuals",
            "correlation",
            f"=IF({squares}>0,1-SUMSQ({points('N')})/{squares}/2,0)",
            digits="0.00",
        ),
    ]
    page.fields("B14", "State", fields, span=1)


def _fit(page: Page) -> None:
    page.row("B22", ("Unknown", "Value", "± (95%)", "Decimals", "Unit", "In words"), "header")
    # INDEX pads the result to the table's length.
    rows = ";".join(str(number + 1) for number in range(TABLE_ROWS))
    table = block("B23", TABLE_ROWS, 3)
    page.array(table, f'=IF(problem="",IFERROR(INDEX({modelled(FIT)},{{{rows}}},{{1,2,3}}),""),"")')
    page.name("fitted", table)
    last = 22 + TABLE_ROWS
    finest = "MAX(D{row},ABS(C{row})/100000,1E-12)"
    page.fill_down(f"E23:E{last}", f'=IF(ISNUMBER(D{{row}}),1-INT(LOG10({finest})),"")')
    unit = 'IFERROR(VLOOKUP(B{row},unit_table,3,FALSE)&"","")'
    page.fill_down(f"F23:F{last}", f'=IF(B{{row}}="","",IF(B{{row}}="rms","K",{unit}))')
    words = sentence(
        ", {name} = {value} ± {width}{unit}",
        name="B{row}",
        value="ROUND(C{row},E{row})",
        width="ROUNDUP(D{row},E{row})",
        unit='IF(F{row}="",""," "&F{row})',
    )
    page.fill_down(f"G23:G{last}", f'=IF(ISNUMBER(D{{row}}),{words},"")')
    page.widths(G=34)

    # A body that conducts without limit is the lumped model, however the ambient is given.
    call = FIT.replace("all_unknowns", 'IF(ISNUMBER(SEARCH("start",unknowns)),"h, start","h")', 1)
    lumped = modelled(call, suffix="_used", k="1000000*h_used*size_used")
    page.column(f"B{last + 2}", ("Lumped fit", "Why there is no fit", "Its error"))
    page.array(f"C{last + 2}:D{last + 2}", f'=IF({is_unknown("h")},IFERROR({lumped},"–"),"–")')
    page.name("lumped_fit", f"D{last + 2}")
    why = modelled(about("SLABWHY", FIT))
    page.array(f"C{last + 3}", f'=IF(is_fitted,"",IF(problem="",{why},problem))')
    page.name("why_not", f"C{last + 3}")
    page.array(f"C{last + 4}", f'=IF(is_fitted,"",IF(problem="",{modelled(FIT)},NA()))')


def _points(page: Page) -> None:
    page.row("I4", ("Row", "t (s)", "Reading", "Residual", "Once", "Its change"), "header")
    page.row("O4", ("Since start", "Fitted", "Even t (s)", "Since start", "Curve"), "header")
    row = f"MIN(first_row+ROUND({{step}}*MAX((last_row-first_row)/{POINTS - 1},1),0),last_row)"
    page.fill_down(points("I"), f"=IF(ISNUMBER(INDEX(readings,{row})),{row},last_row)")
    page.fill_down(points("J"), "=" + in_si("times", "N(INDEX(times,I{row}))"), "0.00")
    page.fill_down(points("K"), "=" + in_si("readings", "N(INDEX(readings,I{row}))"), "0.00")
    page.fill_down(points("L"), "=IF(ISNUMBER(P{row}),K{row}-P{row},0)", "0.000")
    # The last row also stands in for blank and spare ones, but must count only once.
    once = f'=IF(OR(I{{row}}<last_row,{{step}}={POINTS - 1}),L{{row}},"")'
    page.fill_down(points("M"), once, "0.000")
    before = "IFERROR(LOOKUP(1E+300,M$5:M{above}),M{row})"
    page.fill_down(f"N6:N{LAST}", f'=IF(ISNUMBER(M{{row}}),M{{row}}-{before},"")', "0.000")
    first = f"MIN($J$5:$J${LAST})"
    page.fill_down(points("Q"), f"={first}+($J${LAST}-{first})*{{step}}/{POINTS - 1}", "0.00")
    for t, since, result in ("JOP", "QRS"):
        page.fill_down(points(since), f"=MAX({t}{{row}}-start_used,0)", "0.00")
        model = modelled("{name}({arguments})", points(since), "_used", "start_used")
        page.array(points(result), f'=IF(is_fitted,{model},"")', "0.00")
