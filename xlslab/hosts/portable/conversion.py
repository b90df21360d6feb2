"""Making a user's own workbook portable: only its calls and its names change."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from lxml import etree

from xlslab.hosts.catalogue import ALIASES, catalogue
from xlslab.hosts.portable.compiler import HELPER, defined_names
from xlslab.hosts.portable.exemptions import EXEMPT
from xlslab.problems import Problem
from xlslab.xlsx.book import Book
from xlslab.xlsx.package import Element
from xlslab.xlsx.syntax import Group, Node, Unreadable, groups, parse, unparse

_OURS = {entry.name: ALIASES.get(entry.name, entry.name) for entry in catalogue(aliases=True)}
_FORMULA_TAGS = ("{*}f", "{*}formula", "{*}formula1", "{*}formula2", "{*}calculatedColumnFormula")
_BEFORE_NAMES = ("{*}sheets", "{*}functionGroups", "{*}externalReferences")
_MOST_NAMED = 8


def made_portable(book: Book) -> Book:
    """The workbook with the LAMBDAs, in place of any that an earlier conversion gave it."""
    _refuse_clashes(book)
    _refuse_exempt_calls(book)
    for sheet in book.sheets.values():
        sheet.respell = _with_plain_calls
        _call_plainly(sheet.root.iter(*_FORMULA_TAGS))
    for part in book.table_parts:
        if _call_plainly((table := book.package.xml(part)).iter(*_FORMULA_TAGS)):
            book.package.replace({part: table})
    _replace_names(book)
    book.package.replace({book.main_part: book.root})
    _drop_add_in_link(book)
    return Book.from_bytes(book.to_bytes(), book.package.label)


def _is_ours(name: str, definition: str) -> bool:
    is_lambda = definition.startswith("_xlfn.LAMBDA(")
    return is_lambda and (name.startswith(HELPER) or f"{HELPER}broadcast(" in definition)


def _refuse_clashes(book: Book) -> None:
    taken = {name.name.upper() for name in defined_names()}
    clashes = [
        f"{name} ({definition[:40]})"
        for name, definition in book.names.values()
        if name.upper() in taken and not _is_ours(name, definition)
    ]
    clashes += [f"the table {n} ({t.area})" for n, t in book.tables.items() if n.upper() in taken]
    if clashes:
        reason = f"a portable function needs the name of {_listed(clashes)}"
        raise Problem(f"cannot make {book.package.label} portable: {reason}; rename it first")


def _refuse_exempt_calls(book: Book) -> None:
    users: dict[str, dict[str, None]] = defaultdict(dict)
    for where, text in _formulas(book):
        for call in _our_calls(_nodes(text)):
            if (name := _OURS[call.function]) in EXEMPT:
                users[name][where] = None
    if users:
        reasons = "; ".join(
            f"{name} in {_listed(list(places))} has no portable form, as {EXEMPT[name]}"
            for name, places in users.items()
        )
        raise Problem(f"cannot make {book.package.label} portable: {reasons}")


def _formulas(book: Book) -> Iterator[tuple[str, str]]:
    for formula in book.formulas:
        yield str(formula.area.first), formula.text
    for name, definition in book.names.values():
        if not _is_ours(name, definition):
            yield f"the name {name}", definition
    for sheet in book.sheets.values():
        for rules in sheet.root.iter("{*}conditionalFormatting", "{*}dataValidation"):
            cells = rules.get("sqref") or rules.findtext("{*}sqref", "")
            for element in rules.iter(*_FORMULA_TAGS):
                yield f"the rule for {sheet.name}!{cells}", element.text or ""


def _listed(items: list[str]) -> str:
    more = len(items) - _MOST_NAMED
    return ", ".join(items[:_MOST_NAMED]) + f" and {more} more" * (more > 0)


def _nodes(text: str) -> list[Node]:
    try:
        return parse(text) if text else []
    except Unreadable:
        return []


def _our_calls(nodes: list[Node]) -> list[Group]:
    return [group for group in groups(nodes) if group.function in _OURS]


def _with_plain_calls(text: str) -> str:
    nodes = _nodes(text)
    calls = _our_calls(nodes)
    for call in calls:
        call.opening = f"{_OURS[call.function]}("
    return unparse(nodes) if calls else text


def _call_plainly(elements: Iterable[Element]) -> bool:
    """Drop the prefixes from the calls in these formulas, and say whether there were any."""
    changed = False
    for element in elements:
        if element.text and (text := _with_plain_calls(element.text)) != element.text:
            element.text, changed = text, True
    return changed


def _replace_names(book: Book) -> None:
    namespace = f"{{{etree.QName(book.root).namespace}}}"
    if (names := book.root.find("{*}definedNames")) is None:
        names = book.root.makeelement(namespace + "definedNames")
        [*book.root.iterchildren(*_BEFORE_NAMES)][-1].addnext(names)
    for element in names.findall("{*}definedName"):
        if _is_ours(element.get("name"), element.text or ""):
            names.remove(element)
        else:
            _call_plainly([element])
    for name in defined_names():
        element = etree.SubElement(names, namespace + "definedName", name=name.name)
        element.set("comment", name.comment)
        element.text = name.formula


def _drop_add_in_link(book: Book) -> None:
    """Excel would ask the recipient to update it. Links go by number, so only the last can go."""
    references = book.root.findall("{*}externalReferences/{*}externalReference")
    if not references:
        return
    link = next(value for key, value in references[-1].items() if key.endswith("}id"))
    package, part = book.package, book.links[link][1]
    targets = (target for _, target in package.links(part).values())
    is_used = any(f"[{len(references)}]" in text for text in _edited_formulas(book))
    if is_used or not any(re.search(r"(^|[\\/])xlslab\.xlam$", t, re.IGNORECASE) for t in targets):
        return
    unwanted = references[-1] if len(references) > 1 else references[-1].getparent()
    unwanted.getparent().remove(unwanted)
    package.replace({book.main_part: book.root})
    package.remove(part, book.main_part, link)


def _edited_formulas(book: Book) -> Iterator[str]:
    yield from (_with_plain_calls(formula.text) for formula in book.formulas)
    for root in (book.root, *(sheet.root for sheet in book.sheets.values())):
        yield from (element.text or "" for element in root.iter("{*}definedName", *_FORMULA_TAGS))
