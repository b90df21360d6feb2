"""A file as rows of text, whatever its encoding and delimiter."""

import csv
import datetime
import io
import re
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from xlslab.calling.tables import MOST_ROWS
from xlslab.loggers import clocks, formats
from xlslab.loggers.formats import Cells
from xlslab.problems import Problem

MOST_MEGABYTES = 100

_HEADER_ROWS = 200  # that a file may have besides its readings
_MARKS = {"utf-32": (b"\xff\xfe\0\0", b"\0\0\xfe\xff"), "utf-16": (b"\xff\xfe", b"\xfe\xff")}
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected workbook; save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"%PDF": "a PDF; export the readings as CSV",
}
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ufeff\u200b\ufffe\uffff]")
_LOOKALIKES = {0xFF01 + n: 0x21 + n for n in range(94)}
_LOOKALIKES |= str.maketrans("\xa0\u202f\u3000‐‑‒–∆", "   ----Δ")
# A quoted cell may run on for some lines, unless the next starts as a row of readings does.
_QUOTED = re.compile(
    r"""["] (?<![^\n,;\t|]") (?:[^"\n]|"")*+ (?: \n (?![-\d.:/ ]+[,;\t|]) (?:[^"\n]|"")*+ ){0,9}
    " (?![^\n,;\t|])""",
    re.VERBOSE,
)
# Spaces part cells, but not inside a date and time, or before a unit in brackets.
_WORD = re.compile(
    r"""(?:"[^"]*"|(?:\d+[-/.]\d+[-/.]\d+\s+(?=\d+:))?\S+)
    (?:\s(?:[AaPp][Mm]\b|°[CF]\b|\([^)]*\)|\[[^]]*\]))?""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class Rows:
    cells: Cells
    """Stripped, and without blank cells at their ends."""
    delimiter: str = ""
    remarks: Sequence[str] = ()


def read_rows(path: Path) -> Rows:
    try:
        with path.open("rb") as file:
            content = file.read(MOST_MEGABYTES * 10**6 + 1)
    except OSError as error:
        raise Problem(f"it cannot be read: {error.strerror}") from None
    if len(content) > MOST_MEGABYTES * 10**6:
        raise Problem(f"it is larger than the limit of {MOST_MEGABYTES} MB")
    for start, kind in _OTHER_FORMATS.items():
        if content.startswith(start):
            raise Problem(f"it is {kind}")
    is_workbook = content.startswith(b"PK\x03\x04")
    rows = _from_workbook(content) if is_workbook else _from_text(_plain(_decoded(content)))
    cells, remarks = formats.from_labview(rows.cells)
    return Rows(cells, rows.delimiter, [*rows.remarks, *remarks])


def _from_text(text: str) -> Rows:
    if text.lstrip().startswith("{"):
        return Rows(formats.from_json(text))
    lines = _lines(text)
    check_length(sum(map(bool, lines)))
    if (delimiter := _delimiter(lines)) == " ":
        width = len(_split_at_spaces(lines[len(lines) // 2], 0))
        words = (_split_at_spaces(line, width) for line in lines)
        return Rows([_trimmed(word.strip('"') for word in row) for row in words], " ")
    cells = [_trimmed(_split(line, delimiter)) for line in lines]
    if formats.has_stamps(cells, delimiter):
        cells = list(map(formats.with_stamp_apart, cells))
    return Rows(formats.with_headings(cells), delimiter)


def _lines(text: str) -> list[str]:
    """Join the lines of a quoted cell. Blank ones follow, so that the others keep their numbers."""
    text = _QUOTED.sub(lambda cell: cell[0].replace("\n", "\v"), re.sub("\r*\n|\r", "\n", text))
    lines = ([line.replace("\v", " "), *[""] * line.count("\v")] for line in text.split("\n"))
    return list(chain.from_iterable(lines))


def _plain(text: str) -> str:
    return _CONTROLS.sub("", text if text.isascii() else text.translate(_LOOKALIKES))


def check_length(count: int, spare: int = _HEADER_ROWS) -> None:
    if count > MOST_ROWS + spare:
        raise Problem(f"it has more than the limit of {MOST_ROWS:,} rows; thin it out first")


def _decoded(content: bytes) -> str:
    encoding = next((name for name, marks in _MARKS.items() if content.startswith(marks)), "")
    head = content[:4000]
    if not encoding and head.count(0) > len(head) / 3:
        encoding = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    with suppress(UnicodeDecodeError):
        return content.decode(encoding or "utf-8", "replace" if encoding else "strict")
    # A page of digits gives a detector little to go on, but lone accents and signs say enough.
    if not re.search(rb"[\x80-\xff]{2}", content):
        return content.decode("cp1252", "replace")
    from charset_normalizer import from_bytes

    words = b"\n".join(islice((line for line in content.splitlines() if not line.isascii()), 50))
    guess = from_bytes(words, cp_exclusion=["utf_16_le", "utf_16_be"]).best()
    return content.decode(guess.encoding if guess else "cp1252", "replace")


def _delimiter(lines: list[str]) -> str:
    """The first that parts most lines of readings. A comma may be a decimal mark, so it is late."""
    filled = [line for line in lines if re.search(r"\d", line)]
    sample = filled[len(filled) // 2 :][:200]
    for delimiter in "\t;|,":
        if 2 * sum(len(_split(line, delimiter)) > 1 for line in sample) > len(sample):
            is_spaced = all(re.fullmatch(r"\s*(-?[\d:./-]+(,\d+)?(\s+|$)){2,}", s) for s in sample)
            is_spaced &= not any(re.match(r"\s*\d+[-/.]\d+[-/.]\d+ [\d:.]+,", s) for s in sample)
            return " " if delimiter == "," and is_spaced else delimiter
    return " "


def _split(line: str, delimiter: str) -> list[str]:
    """One line at a time, so that a stray quote cannot swallow the rest of the file."""
    if '"' not in line:
        return line.split(delimiter)
    with suppress(csv.Error):
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [line]


def _split_at_spaces(line: str, width: int) -> list[str]:
    """Headings may hold single spaces, unless there is a word for each of `width` columns."""
    is_heading = not re.match(r"\s*[-+]?\d", line)
    line = re.sub(r"^\s*#\s*", "", line)
    if is_heading and re.search(r"\S\s\s+\S", line) and len(_WORD.findall(line)) != width:
        return re.split(r"\s\s+", line.strip())
    if re.fullmatch(r"(\s*[(\[][^)\]]*[)\]])+\s*", line):
        return re.findall(r"[(\[][^)\]]*[)\]]", line)
    return _WORD.findall(line)


def _trimmed(cells: Iterable[str]) -> list[str]:
    row = [cell.strip() for cell in cells]
    while row and not row[-1]:
        row.pop()
    return row


def _from_workbook(content: bytes) -> Rows:
    """Its longest sheet."""
    import openpyxl

    sheets = {}
    try:
        with warnings.catch_warnings(action="ignore"):
            workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            for sheet in workbook.worksheets:
                check_length((sheet.max_row or 0) % 2**20)  # the very last row may only be styled
                sheet.reset_dimensions()
                rows = islice(sheet.iter_rows(values_only=True), 2**20)
                sheets[sheet.title] = [_trimmed(map(_as_text, row)) for row in rows]
    except Problem:
        raise
    except Exception:  # openpyxl raises whatever its parsers do
        raise Problem("it is not an .xlsx workbook that can be read; save it as CSV") from None
    counts = {title: sum(map(bool, rows)) for title, rows in sheets.items()}
    title = max(counts, key=counts.__getitem__, default="")
    remarks = [f'Took the longest sheet, "{title}".'] if sum(map(bool, counts.values())) > 1 else []
    return Rows(sheets.get(title, []), remarks=remarks)


def _as_text(value: object) -> str:
    if isinstance(value, datetime.timedelta):
        return clocks.as_clock(round(value.total_seconds(), 3))
    if isinstance(value, float):  # with never three decimals, which could be thousands
        return f"{value:.0f}" if value.is_integer() else re.sub(r"\.\d{3}$", r"\g<0>0", repr(value))
    return "" if value is None else _plain(str(value))
