"""A cell's value, and how the cell's XML stores it."""

import re
from collections.abc import Sequence

from lxml import etree
from openpyxl.utils.datetime import from_ISO8601, to_excel

from xlslab.calling.errors import VALUE, CellError
from xlslab.xlsx.package import Element

Value = float | str | bool | CellError | None

# Excel stores its newer errors, such as #SPILL!, as #VALUE! with extra metadata.
_STORABLE_ERRORS = {VALUE, "#NUM!", "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#REF!"}
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def show(value: Value) -> str:
    """One value on one line, with numbers to a spreadsheet's 15 digits."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.15g}"
    return "" if value is None else " ".join(str(value).splitlines())


def read(cell: Element, strings: Sequence[str]) -> Value:
    """The value that is stored in a cell, given the workbook's shared strings."""
    namespace, kind = cell.tag[:-1], cell.get("t", "n")
    if kind == "inlineStr" and (inline := cell.find(namespace + "is")) is not None:
        return plain_text(inline)
    text = cell.findtext(namespace + "v")
    if text is None or not (text.strip() or kind == "str"):
        return None
    match kind:
        case "s":
            return strings[int(text)]
        case "str" | "inlineStr":
            return _unescaped(text)
        case "b":
            return text.strip() in ("1", "true")
        case "e":
            return CellError(text)
        case "d":
            return float(to_excel(from_ISO8601(text)))  # type: ignore[no-untyped-call]
    return float(text)


def write(cell: Element, value: Value, *, is_result: bool) -> None:
    """Set the cell's stored value, keeping its formula and its style."""
    namespace = cell.tag[:-1]
    for child in list(cell.iterchildren(namespace + "v", namespace + "is")):
        cell.remove(child)
    for attribute in ("t", "vm"):
        cell.attrib.pop(attribute, None)
    if value is None:
        return
    kind, text = encoded(value)
    holder = leaf = cell.makeelement(namespace + "v")
    if kind == "str" and not is_result:
        kind, holder = "inlineStr", cell.makeelement(namespace + "is")
        leaf = etree.SubElement(holder, namespace + "t")
    leaf.text = text
    if text != text.strip():
        leaf.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
    if kind:
        cell.set("t", kind)
    cell.insert(len(cell.findall(namespace + "f")), holder)


def encoded(value: float | str | bool | CellError) -> tuple[str, str]:
    """A value's type and text, as a cell stores them."""
    if isinstance(value, CellError):
        return "e", value.code if value.code in _STORABLE_ERRORS else VALUE
    if isinstance(value, bool):
        return "b", str(int(value))
    if isinstance(value, str):
        return "str", _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
    return "", repr(value).removesuffix(".0")


def plain_text(item: Element) -> str:
    """A string item's text, without its formatting and its phonetic guide."""
    runs = [*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t")]
    return _unescaped("".join(run.text or "" for run in runs))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
