"""One worksheet's XML: its formulas, and writing values into its cells."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from lxml import etree
from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError
from openpyxl.utils import coordinate_to_tuple

from xlslab.calling.errors import VALUE, CellError
from xlslab.xlsx.addresses import Area, Place
from xlslab.xlsx.package import Element

Value = float | str | bool | CellError | None

# Excel stores its newer errors, such as #SPILL!, as #VALUE! with extra metadata.
_STORABLE_ERRORS = {VALUE, "#NUM!", "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#REF!"}
_NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


@dataclass(frozen=True)
class Formula:
    text: str
    area: Area
    """The cells that its result fills."""
    kind: str
    """"plain", "array", "spill" (a dynamic array) or "table" (a what-if data table)."""


class Worksheet:
    def __init__(self, name: str, root: Element) -> None:
        self.name = name
        self.root = root
        self._namespace = f"{{{etree.QName(root).namespace}}}"
        self._data = root.find(self._namespace + "sheetData")
        self._rows: dict[int, Element] = {}
        self.cells: dict[Place, Element] = {}
        # Row and cell addresses are optional in the format; then each follows the one before.
        number = 0
        for row in self._data.iterchildren(self._namespace + "row"):
            number, column = int(row.get("r", number + 1)), 0
            self._rows[number] = row
            for cell in row.iterchildren(self._namespace + "c"):
                column = coordinate_to_tuple(cell.get("r"))[1] if cell.get("r") else column + 1
                self.cells[Place(name, number, column)] = cell

    def formulas(self) -> Iterator[Formula]:
        """Every formula, with shared ones written out."""
        masters: dict[str, tuple[str, Place]] = {}
        translators: dict[str, Translator] = {}
        for place, cell in self.cells.items():
            if (element := cell.find(self._namespace + "f")) is None:
                continue
            text, stored_as, group = element.text or "", element.get("t"), element.get("si")
            area, kind = Area.of(place), "plain"
            if stored_as in ("array", "dataTable"):
                area = Area.parse(self.name, element.get("ref", "")) or area
                kind = "table" if stored_as != "array" else "spill" if cell.get("cm") else "array"
            elif stored_as == "shared" and text:
                masters[group] = text, place
            elif stored_as == "shared" and group in masters:
                master, origin = masters[group]
                try:
                    if group not in translators:
                        translators[group] = Translator(f"={master}", origin.address)
                    text = translators[group].translate_formula(place.address)[1:]
                except (TokenizerError, TranslatorError):
                    text = "("  # reported as unreadable, like any formula that does not parse
            if text or kind == "table":
                yield Formula(text, area, kind)

    def set_formula(self, place: Place, text: str | None) -> None:
        """Replace all that the cell holds."""
        if text is None and place not in self.cells:
            return
        cell = self._cell(place)
        cell.clear(keep_tail=True)
        cell.set("r", place.address)
        if text is not None:
            etree.SubElement(cell, self._namespace + "f").text = text

    def store(self, place: Place, value: Value, *, is_result: bool) -> None:
        """Set the cell's stored value, keeping its formula and its style."""
        cell = self._cell(place)
        for child in list(cell.iterchildren(self._namespace + "v", self._namespace + "is")):
            cell.remove(child)
        for attribute in ("t", "vm"):
            cell.attrib.pop(attribute, None)
        if value is None:
            return
        kind, text = _encoded(value)
        holder = leaf = cell.makeelement(self._namespace + "v")
        if kind == "str" and not is_result:
            kind, holder = "inlineStr", cell.makeelement(self._namespace + "is")
            leaf = etree.SubElement(holder, self._namespace + "t")
        leaf.text = text
        if text != text.strip():
            leaf.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
        if kind:
            cell.set("t", kind)
        cell.insert(len(cell.findall(self._namespace + "f")), holder)

    def _cell(self, place: Place) -> Element:
        if place in self.cells:
            return self.cells[place]
        if place.row not in self._rows:
            row = self._data.makeelement(self._namespace + "row", r=str(place.row))
            earlier = (self._rows.get(number) for number in range(place.row, 0, -1))
            _insert(self._data, row, after=earlier)
            self._rows[place.row] = row
        row = self._rows[place.row]
        row.attrib.pop("spans", None)
        cell = row.makeelement(self._namespace + "c", r=place.address)
        earlier = (self.cells.get(place._replace(column=n)) for n in range(place.column, 0, -1))
        _insert(row, cell, after=earlier)
        self.cells[place] = cell
        return cell


def _insert(parent: Element, child: Element, after: Iterator[Element | None]) -> None:
    neighbour = next((element for element in after if element is not None), None)
    if neighbour is None:
        parent.insert(0, child)
    else:
        neighbour.addnext(child)


def _encoded(value: float | str | bool | CellError) -> tuple[str, str]:
    if isinstance(value, CellError):
        return "e", value.code if value.code in _STORABLE_ERRORS else VALUE
    if isinstance(value, bool):
        return "b", str(int(value))
    if isinstance(value, str):
        return "str", _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
    return "", repr(value).removesuffix(".0")
