"""The zip of XML parts that is an .xlsx file. Parts that are not replaced keep their bytes."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any
from urllib.parse import unquote

from lxml import etree

from xlslab.problems import Problem

Element = Any

LARGEST_UNZIPPED = 500_000_000

_COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
_SAVE_AS = "save it as .xlsx first"


class Package:
    def __init__(self, file: IO[bytes], label: str) -> None:
        self.label = label
        try:
            with zipfile.ZipFile(file) as archive:
                self._check_directory(archive.infolist())
                self.parts = {name: archive.read(name) for name in archive.namelist()}
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError):
            file.seek(0)
            raise Problem(f"{label} {_what_it_is(file.read(4_000_000), label)}") from None
        if b"opendocument" in self.parts.get("mimetype", b""):
            raise Problem(f"{label} is an OpenDocument (.ods) file; {_SAVE_AS}")
        if "xl/workbook.bin" in self.parts:
            raise Problem(f"{label} is a binary (.xlsb) workbook; {_SAVE_AS}")

    @classmethod
    def open(cls, path: Path) -> "Package":
        try:
            if path.exists() and not path.is_file():
                raise Problem(f"{path} is a folder or a device, not a workbook")
            with path.open("rb") as file:
                return cls(file, str(path))
        except PermissionError:
            raise Problem(f"{path} is locked by another program, or you may not read it") from None
        except OSError as error:
            raise Problem(f"cannot read {path}: {error.strerror}") from None

    @contextmanager
    def reading(self, name: str) -> Iterator[bytes]:
        """A part's content, for parsing."""
        if name not in self.parts:
            raise Problem(f"{self.label} is damaged: its part {name} is missing")
        try:
            yield self.parts[name]
        except etree.XMLSyntaxError:
            raise Problem(f"{self.label} is damaged: its part {name} is not valid XML") from None

    def xml(self, name: str) -> Element:
        with self.reading(name) as content:
            return etree.fromstring(
                content, etree.XMLParser(resolve_entities=False, huge_tree=True)
            )

    def links(self, name: str) -> dict[str, tuple[str, str]]:
        """A part's relationships: by id, the kind and the name of the part that each leads to."""
        folder, listing = posixpath.dirname(name), _listing(name)
        return {
            link.get("Id"): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, unquote(link.get("Target", ""))))[
                    1:
                ],
            )
            for link in (self.xml(listing) if listing in self.parts else ())
        }

    def replace(self, roots: Mapping[str, Element]) -> None:
        self.parts |= {name: serialized(root) for name, root in roots.items()}

    def remove(self, name: str, owner: str, link: str) -> None:
        """Take out a part, with its content type and its owner's link to it."""
        for part in (name, _listing(name)):
            self.parts.pop(part, None)
        for part, attribute, value in (
            (_listing(owner), "Id", link),
            ("[Content_Types].xml", "PartName", f"/{name}"),
        ):
            root = self.xml(part)
            root[:] = [entry for entry in root if entry.get(attribute) != value]
            self.replace({part: root})

    def zipped(self) -> bytes:
        """The same content always gives the same bytes."""
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for name, content in self.parts.items():
                archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
        return buffer.getvalue()

    def _check_directory(self, entries: list[zipfile.ZipInfo]) -> None:
        if (size := sum(entry.file_size for entry in entries)) > LARGEST_UNZIPPED:
            limit = f"the limit is {LARGEST_UNZIPPED / 1e6:.0f} MB"
            raise Problem(f"{self.label} is too large: it unzips to {size / 1e6:,.0f} MB; {limit}")
        if any(entry.flag_bits & 1 for entry in entries):
            raise Problem(f"{self.label} is a password-protected zip file; unpack it first")


def serialized(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


def _listing(name: str) -> str:
    folder, file = posixpath.split(name)
    return posixpath.join(folder, "_rels", f"{file}.rels")


def _what_it_is(start: bytes, label: str) -> str:
    if Path(label).name.startswith(("~$", ".~lock.")):
        return "is the lock file of an open workbook, not the workbook itself"
    if not start:
        return "is empty"
    if start.startswith(b"PK"):
        return "is truncated or damaged: its zip archive cannot be read"
    if start.startswith(_COMPOUND_FILE):
        # Excel wraps an encrypted .xlsx in the container that .xls uses.
        named_as_new = label.lower().endswith((".xlsx", ".xlsm"))
        has_old_stream = "Workbook".encode("utf-16-le") in start
        if "Encrypt".encode("utf-16-le") in start or (named_as_new and not has_old_stream):
            return "is password-protected; save a copy without the password"
        return f"is an old-style (.xls) workbook; {_SAVE_AS}"
    if b"\0" not in start[:4096] or start.startswith((b"\xff\xfe", b"\xfe\xff")):
        return f"is CSV or other plain text, not a workbook; open it and {_SAVE_AS}"
    return "is not an .xlsx or .xlsm workbook"
