"""SLABEXPLAIN's text in its parts: the advice, a list of the assumptions, and the rest."""

from xlslab.templates.parts.form import Form
from xlslab.templates.parts.page import Page
from xlslab.things.likely.account import ASSUMED, THE_MATERIAL, TO_NARROW

_FIRST_ROW, _ROWS = 33, 12
_AFTERWORDS = (" No answer: ", " Doubt: ")  # which the sheet shows elsewhere


def add(form: Form, data: Page) -> None:
    page, define = form.page, form.define
    data.put("B27", "The explanation", "header")
    data.put("C27", '=IF(is_answered,explained,"")', "label", name="explanation")
    ends = ",".join(f'FIND("{word}",explanation&"{word}")' for word in _AFTERWORDS)
    define("account", f'LEFT(explanation,MIN({ends})-1)&" {ASSUMED}"')
    define("advice_start", f'IFERROR(FIND("{TO_NARROW}",account),0)')
    advice = 'MID(account,advice_start,FIND(". ",account,advice_start)-advice_start+2)'
    define("advice", f'IF(advice_start>0,{advice},"")')

    page.put("B32:M32", "What was assumed, in SI, with the greatest effect first", "heading")
    data.row("B32", ("Assumption", "Starts at"), "header")
    for row in range(_FIRST_ROW, _FIRST_ROW + _ROWS + 1):
        after = "1" if row == _FIRST_ROW else f"C{row - 1}+1"
        start = f'=IFERROR(FIND("{ASSUMED}",account,{after}),LEN(account))'
        data.row(f"B{row}", (row - _FIRST_ROW + 1, start))
    for row in range(_FIRST_ROW, _FIRST_ROW + _ROWS):
        start, end = (data.reference(f"C{n}") for n in (row, row + 1))
        text = f"TRIM(MID(account,{start}+{len(ASSUMED)},MAX({end}-{start}-{len(ASSUMED)},0)))"
        data.put(f"D{row}", f"={text}", "label")
        text = data.reference(f"D{row}")
        item = f'=IF({text}="","","• "&UPPER(LEFT({text},1))&MID({text},2,999))'
        page.put(f"B{row}:M{row}", item, "item")
    page.name("assumptions", f"B{_FIRST_ROW}:B{_FIRST_ROW + _ROWS - 1}")

    first = data.reference(f"C{_FIRST_ROW}")
    material = f'FIND("{THE_MATERIAL}",account,2)'  # the answer starts with these words too
    start = f'IFERROR(FIND("The readings ",LEFT(account,{first})),{material})'
    define("understood_start", f"IF(is_answered,IFERROR({start},1),1)")
    page.put("B46:M46", "How that was understood, in SI", "heading")
    understood = f"=TRIM(MID(account,understood_start,{first}-understood_start))"
    page.put("B47:M51", understood, "paragraph")
