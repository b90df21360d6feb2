"""Cells and rectangles of cells, and their A1 spellings."""

import re
from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple, TypeVar

from openpyxl.utils import column_index_from_string, get_column_letter

T = TypeVar("T")

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384

_CORNER = re.compile(r"\$?([A-Za-z]{1,3})?\$?([0-9]{1,7})?")


class Place(NamedTuple):
    sheet: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return f"{get_column_letter(self.column)}{self.row}"

    def __str__(self) -> str:
        return f"{quoted(self.sheet)}!{self.address}"


class Area(NamedTuple):
    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def of(cls, place: Place) -> "Area":
        return cls(*place, place.row, place.column)

    @classmethod
    def parse(cls, sheet: str, text: str) -> "Area | None":
        """Read B2, $B$2:C9, B:C or 2:9. Anything else, such as a name, gives None."""
        corners = [_CORNER.fullmatch(corner) for corner in text.split(":")]
        letters = [corner[1] for corner in corners if corner and corner[1]]
        rows = [int(corner[2]) for corner in corners if corner and corner[2]]
        counts = (len(corners), len(letters), len(rows))
        if counts not in {(1, 1, 1), (2, 2, 2), (2, 2, 0), (2, 0, 2)}:
            return None
        columns = [column_index_from_string(name) for name in letters] or [1, LAST_COLUMN]
        rows = rows or [1, LAST_ROW]
        area = cls(sheet, min(rows), min(columns), max(rows), max(columns))
        return area if area.top and area.bottom <= LAST_ROW and area.right <= LAST_COLUMN else None

    @property
    def first(self) -> Place:
        return Place(self.sheet, self.top, self.left)

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top + 1, self.right - self.left + 1

    @property
    def is_unbounded(self) -> bool:
        """Whether it is made of whole columns or whole rows."""
        return self.shape[0] == LAST_ROW or self.shape[1] == LAST_COLUMN

    def places(self) -> Iterator[Place]:
        cells = product(range(self.top, self.bottom + 1), range(self.left, self.right + 1))
        return (Place(self.sheet, row, column) for row, column in cells)

    def map(self, value_at: Callable[[Place], T]) -> list[list[T]]:
        """Rows of one value for each cell."""
        values, width = list(map(value_at, self.places())), self.shape[1]
        return [values[start : start + width] for start in range(0, len(values), width)]

    def holds(self, place: Place) -> bool:
        return (
            place.sheet == self.sheet
            and self.top <= place.row <= self.bottom
            and self.left <= place.column <= self.right
        )

    def __str__(self) -> str:
        last = Place(self.sheet, self.bottom, self.right)
        return str(self.first) if last == self.first else f"{self.first}:{last.address}"


def quoted(sheet: str) -> str:
    plain = re.fullmatch(r"[A-Za-z]{4}\w*", sheet, re.ASCII)
    return sheet if plain else "'" + sheet.replace("'", "''") + "'"


def split_reference(text: str) -> tuple[str | None, str]:
    """The sheet's name, if there is one, and the rest."""
    sheet, mark, rest = text.rpartition("!")
    if sheet.startswith("'"):
        sheet = sheet[1:-1].replace("''", "'")
    return (sheet if mark else None), rest
