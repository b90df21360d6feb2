"""A workbook's sheets, names and formulas, read from its package and written back to it."""

import difflib
import io
import math
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

from xlslab.calling.numerals import AmbiguousNumeral, parse_numeral
from xlslab.problems import Problem
from xlslab.xlsx.addresses import Area, Place, split_reference
from xlslab.xlsx.package import Package
from xlslab.xlsx.tables import Table
from xlslab.xlsx.worksheet import Value, Worksheet

_LONGEST_TEXT = 32_767
_SUFFIXES = {
    b"sheet.macroEnabled.main": ".xlsm",
    b"template.macroEnabled.main": ".xltm",
    b"spreadsheetml.template.main": ".xltx",
}


class Book:
    def __init__(self, package: Package) -> None:
        self.package = package
        roots = dict(package.links("").values())
        self.main_part = roots.get("officeDocument", "")
        if not self.main_part or not (main := package.xml(self.main_part)).tag.endswith("workbook"):
            raise Problem(f"{package.label} is a zip file, but not an .xlsx or .xlsm workbook")
        self._links = package.links(self.main_part)
        self.sheets: dict[str, Worksheet] = {}
        self.sheet_parts: dict[str, str] = {}
        self._tables: dict[str, Table] = {}
        self.names: dict[tuple[str | None, str], tuple[str, str]] = {}
        """By sheet (None for the whole workbook) and upper-case name: spelling and definition."""
        try:
            tabs = main.findall("{*}sheets/{*}sheet")
            for tab in tabs:
                link = next(value for key, value in tab.items() if key.endswith("}id"))
                kind, part = self._links[link]
                if kind == "worksheet":
                    self._read_sheet(tab.get("name"), part)
            for name in main.iterfind("{*}definedNames/{*}definedName"):
                local = name.get("localSheetId")
                scope = tabs[int(local)].get("name") if local else None
                self.names[scope, name.get("name").upper()] = name.get("name"), name.text or ""
            self.formulas = [f for sheet in self.sheets.values() for f in sheet.formulas()]
        except (LookupError, ValueError, AttributeError, StopIteration, UnboundLocalError):
            raise Problem(f"{package.label} is damaged: its sheets cannot be read") from None
        self._by_folded_name = {name.casefold(): name for name in self.sheets}

    @classmethod
    def open(cls, path: Path) -> "Book":
        return cls(Package.open(path))

    @classmethod
    def from_bytes(cls, content: bytes) -> "Book":
        return cls(Package(io.BytesIO(content), "the workbook"))

    @property
    def suffix(self) -> str:
        """The file ending that Excel demands for this content."""
        types = self.package.parts.get("[Content_Types].xml", b"")
        return next((suffix for kind, suffix in _SUFFIXES.items() if kind in types), ".xlsx")

    def to_bytes(self) -> bytes:
        return self.package.zipped({self.sheet_parts[n]: s.root for n, s in self.sheets.items()})

    def definition(self, text: str, home: str | None) -> str | None:
        """What a name stands for, seen from the sheet `home`."""
        sheet, name = split_reference(text)
        scope = self._by_folded_name.get(sheet.casefold()) if sheet else home
        found = self.names.get((scope, name.upper())) or self.names.get((None, name.upper()))
        return found[1] if found else None

    def area(self, text: str, home: str | None) -> Area | None:
        """The cells at an address such as B2 or 'My sheet'!B2:C9."""
        sheet, rest = split_reference(text)
        name = self._by_folded_name.get(sheet.casefold()) if sheet else home
        return Area.parse(name, rest) if name else None

    def table_area(self, text: str, home: Place) -> Area | None:
        """The cells of a reference to a table. One with no table's name means the home table."""
        name, bracket, rest = text.partition("[")
        around = (table for table in self._tables.values() if table.area.holds(home))
        table = self._tables.get(name.casefold()) if name else next(around, None)
        return table.select(bracket + rest, home.row) if table else None

    def named_areas(self) -> dict[str, Area]:
        """The user's names for cells. A name that belongs to one sheet is Sheet!name."""
        return {
            f"{scope}!{name}" if scope else name: area
            for (scope, _), (name, definition) in self.names.items()
            if not name.startswith("_xl") and (area := self.area(definition, scope))
        }

    def used_part(self, area: Area) -> Area:
        """The area without its rows and columns that lie past everything on the sheet."""
        bottom, right = self._extents[area.sheet]
        return area._replace(
            bottom=max(area.top, min(area.bottom, bottom)),
            right=max(area.left, min(area.right, right)),
        )

    def set_input(self, name: str, text: str) -> None:
        """Put a number into a cell, or else text, which is never taken for a formula."""
        place = self._input_place(name)
        if any(formula.area.holds(place) for formula in self.formulas):
            raise Problem(f"cannot set {name}: {place} holds a formula, which would be lost")
        if len(text) > _LONGEST_TEXT:
            raise Problem(f"cannot set {name}: a cell holds at most {_LONGEST_TEXT:,} characters")
        sheet = self.sheets[place.sheet]
        value: Value = text or None
        with suppress(AmbiguousNumeral):
            if (number := parse_numeral(text)) is not None and math.isfinite(number):
                value = number
        is_logical = place in sheet.cells and sheet.cells[place].get("t") == "b"
        if is_logical and text.upper() in ("TRUE", "FALSE"):
            value = text.upper() == "TRUE"
        sheet.store(place, value, is_result=False)

    @cached_property
    def dated(self) -> set[Place]:
        """The cells that show their number as a date or a time of day."""
        part = dict(self._links.values()).get("styles")
        if not part:
            return set()
        styles = self.package.xml(part)
        codes = {str(number): code for number, code in BUILTIN_FORMATS.items()}
        for custom in styles.iterfind("{*}numFmts/{*}numFmt"):
            codes[custom.get("numFmtId")] = custom.get("formatCode")
        date_styles = {
            str(index)
            for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
            if is_date_format(codes.get(style.get("numFmtId"), ""))
        }
        return {
            place
            for sheet in self.sheets.values()
            for place, cell in sheet.cells.items()
            if cell.get("s") in date_styles or cell.get("t") == "d"
        }

    @cached_property
    def _extents(self) -> dict[str, tuple[int, int]]:
        corners = {name: [(1, 1), *(p[1:] for p in s.cells)] for name, s in self.sheets.items()}
        for formula in self.formulas:
            corners[formula.area.sheet].append((formula.area.bottom, formula.area.right))
        return {
            name: (max(row for row, _ in points), max(column for _, column in points))
            for name, points in corners.items()
        }

    def _read_sheet(self, name: str, part: str) -> None:
        self.sheets[name], self.sheet_parts[name] = Worksheet(name, self.package.xml(part)), part
        for kind, target in self.package.links(part).values():
            if kind == "table":
                root = self.package.xml(target)
                self._tables[root.get("displayName").casefold()] = Table.read(name, root)

    def _input_place(self, name: str) -> Place:
        only_sheet = next(iter(self.sheets)) if len(self.sheets) == 1 else None
        area = self.area(self.definition(name, only_sheet) or name, only_sheet)
        if area is None:
            known = {known.lower(): known for known in self.named_areas()}
            close = difflib.get_close_matches(name.lower(), known, 1)
            hint = f"did you mean {known[close[0]]}?" if close else "use a name or Sheet!B2"
            raise Problem(f'cannot set "{name}": the workbook has no such cell; {hint}')
        if area.shape != (1, 1):
            raise Problem(f"cannot set {name}: it is the range {area}; name one cell, as Sheet!B2")
        return area.first
