"""A strict stand-in for the part of Excel's COM interface that the installer and xlwings use.

Every class has slots, so an unknown member is an error, as it is in COM.
"""

import re
from pathlib import Path

from tests.hosts.naming import is_legal_function_name, is_legal_in_vba
from xlslab.xlsx.addresses import Area
from xlslab.xlsx.book import Book


class ComError(Exception):
    hresult = -2147352567


def require(condition, complaint):
    if not condition:
        raise ComError(complaint)


class Collection:
    __slots__ = ("items",)

    def __init__(self, items=()):
        self.items = list(items)

    def __iter__(self):
        return iter(self.items)

    def __call__(self, key):
        named = [item for item in self.items if item.Name == key]
        found = self.items[key - 1 : key] if isinstance(key, int) else named
        require(found, "Subscript out of range")
        return found[0]

    @property
    def Count(self):
        return len(self.items)


class Cells:
    __slots__ = ("NumberFormat", "area", "sheet")

    def __init__(self, sheet, address):
        self.sheet, self.area, self.NumberFormat = sheet, Area.parse(sheet.name, address), "General"

    def ClearContents(self):
        for place in self.area.places():
            self.sheet.store(place, None, is_result=False)

    def _write(self, rows):
        require((len(rows), len(rows[0])) == self.area.shape, "the array does not fit the range")
        require(self.NumberFormat == "@", "Excel would reinterpret the text")
        for place, value in zip(self.area.places(), (v for row in rows for v in row), strict=True):
            self.sheet.store(place, value, is_result=False)

    Value = property(fset=_write)


class Sheet:
    __slots__ = ("Name", "content")

    def __init__(self, content):
        self.Name, self.content = content.name, content

    def Range(self, address):
        return Cells(self.content, address)

    @property
    def UsedRange(self):
        return self.Range("A1:B13")


class Module:
    __slots__ = ("Name", "functions")

    def __init__(self, name, code=""):
        self.Name, self.functions = name, {}
        require(code.isascii(), "VBA source is read in the ANSI code page")
        require(max(map(len, code.splitlines()), default=0) <= 1023, "line too long")
        for function, listed in re.findall(r"^Function (\w+)\((.*)\)$", code, re.MULTILINE):
            names = [argument.split()[-1].removesuffix("()") for argument in listed.split(", ")]
            words = [word.lower() for word in (function, *names)]
            require(all(map(is_legal_in_vba, words)), f"Syntax error in {function}")
            require(len(set(words)) == len(words), f"Duplicate declaration in {function}")
            require(function not in self.functions, f"Ambiguous name detected: {function}")
            self.functions[function] = names


class Components(Collection):
    __slots__ = ("excel",)

    def Import(self, path):
        require(self.excel.fails_at != "Import", "Automation error")
        code = Path(path).read_text()
        self.items.append(Module(re.match(r'Attribute VB_Name = "(\w+)"', code)[1], code))

    def Remove(self, module):
        self.items.remove(module)


class Project:
    __slots__ = ("VBComponents",)


class Workbook:
    __slots__ = ("Application", "IsAddin", "Name", "Worksheets", "book", "path", "project")

    def __init__(self, excel, path=None):
        self.Application, self.path, self.Name = excel, path, path.name if path else "Book1"
        self.IsAddin, self.book = self.Name.endswith(".xlam"), path and Book.open(path)
        self.Worksheets = Collection(map(Sheet, self.book.sheets.values()) if path else ())
        self.project = Project()
        self.project.VBComponents = Components([Module("ThisWorkbook")])
        self.project.VBComponents.excel = excel

    @property
    def VBProject(self):
        require(
            self.Application.trusted, "Programmatic access to Visual Basic Project is not trusted"
        )
        return self.project

    def Save(self):
        require(self.IsAddin, "This extension can not be used with the selected file type")
        require(self.Application.fails_at != "Save", "Document not saved")
        parts = self.book.package.parts
        for sheet in self.Worksheets:
            old, new = (f'name="{name}"'.encode() for name in (sheet.content.name, sheet.Name))
            parts[self.book.main_part] = parts[self.book.main_part].replace(old, new)
        self.path.write_bytes(self.book.to_bytes())

    def Close(self, SaveChanges):
        self.Application.Workbooks.items.remove(self)


class Workbooks(Collection):
    __slots__ = ("excel",)

    def Add(self):
        self.items.append(Workbook(self.excel))

    def Open(self, Filename):
        require(isinstance(Filename, str) and Path(Filename).is_absolute(), "cannot find the file")
        self.items.append(Workbook(self.excel, Path(Filename)))
        return self.items[-1]


class Excel:
    __slots__ = (
        "DisplayAlerts",
        "StartupPath",
        "Workbooks",
        "fails_at",
        "help",
        "running",
        "trusted",
    )
    Version = "16.0"

    def __init__(self, startup, trusted=True, fails_at=""):
        self.StartupPath, self.trusted, self.fails_at = str(startup), trusted, fails_at
        self.Workbooks, self.help, self.running, self.DisplayAlerts = Workbooks(), {}, True, True
        self.Workbooks.excel = self

    def MacroOptions(
        self,
        Macro,
        *,
        Description,
        HasMenu,
        MenuText,
        HasShortcutKey,
        ShortcutKey,
        Category,
        StatusBar,
        HelpContextID,
        HelpFile,
        ArgumentDescriptions,
    ):
        require(
            any(not book.IsAddin for book in self.Workbooks),
            "Cannot edit a macro on a hidden workbook",
        )
        book, name = re.fullmatch(r"'(.+)'!(\w+)", Macro).groups()
        functions = self.Workbooks(book).project.VBComponents("xlwings_udfs").functions
        require(
            name in functions and is_legal_function_name(name), f"MacroOptions failed for {name}"
        )
        require(len(ArgumentDescriptions) == len(functions[name]), "wrong number of descriptions")
        require(len(",".join(functions[name])) < 254, "argument names too long")
        self.help[name] = (Category, Description, ArgumentDescriptions)

    def Run(self, macro, path):
        """xlwings' fallback, which imports into the active workbook: never the add-in."""
        require(macro == "ImportXlwingsUdfsModule", "Cannot run the macro")

    def Quit(self):
        require(not self.DisplayAlerts, "a hidden Excel would wait for an answer about saving")
        self.running = False
