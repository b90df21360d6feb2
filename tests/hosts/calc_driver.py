"""Runs on the system's Python, which has UNO: drives a headless Calc, one JSON line a request."""

import json
import sys
import time
from contextlib import suppress
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import DisposedException

VALUES, STRINGS, FORMULA_CELLS, TEXT_RESULT = 1, 4, 16, 2


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


class Driver:
    def __init__(self, pipe):
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
        for _ in range(600):
            try:
                self.context = resolver.resolve(
                    f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext"
                )
                break
            except NoConnectException:
                time.sleep(0.1)
        self.desktop = self.service("com.sun.star.frame.Desktop")
        self.document = None

    def service(self, name):
        return self.context.ServiceManager.createInstanceWithContext(name, self.context)

    def open(self, path):
        if self.document:
            self.document.close(True)
        url = Path(path).as_uri()
        self.document = self.desktop.loadComponentFromURL(url, "_blank", 0, properties(Hidden=True))
        return self.document.isModified()

    def set(self, name, value):
        cell = self.document.NamedRanges.getByName(name).ReferredCells.getCellByPosition(0, 0)
        if value == "":
            cell.clearContents(VALUES | STRINGS)
        else:
            cell.setString(value) if isinstance(value, str) else cell.setValue(value)

    def enter(self, address, formula):
        cell = self.document.Sheets[0].getCellRangeByName(address)
        cell.setFormula(formula)
        return self.shown(cell)

    def recalculate(self):
        self.document.calculateAll()

    def results(self):
        """Sheet, row, column and value of every formula cell. An error is its text."""
        found = []
        for sheet in self.document.Sheets:
            for area in sheet.queryContentCells(FORMULA_CELLS):
                top, left = area.RangeAddress.StartRow, area.RangeAddress.StartColumn
                for i, row in enumerate(area.getDataArray()):
                    for j, value in enumerate(row):
                        shown = self.shown(area.getCellByPosition(j, i)) if value is None else value
                        found.append((sheet.Name, top + i + 1, left + j + 1, shown))
        return found

    @staticmethod
    def shown(cell):
        return (
            cell.String if cell.getError() or cell.FormulaResultType2 == TEXT_RESULT else cell.Value
        )

    def save(self, path, kind="Calc MS Excel 2007 XML"):
        self.document.storeToURL(Path(path).as_uri(), properties(FilterName=kind))

    def wizard(self, name):
        descriptions = self.service("com.sun.star.sheet.FunctionDescriptions")
        entry = {item.Name: item.Value for item in descriptions.getByName(name)}
        arguments = [(a.Name, a.Description, a.IsOptional) for a in entry["Arguments"]]
        return entry["Description"], arguments

    def quit(self):
        with suppress(DisposedException):  # Calc may be gone before it replies
            self.desktop.terminate()


if __name__ == "__main__":
    driver = Driver(sys.argv[1])
    for line in sys.stdin:
        method, *arguments = json.loads(line)
        print(json.dumps(getattr(driver, method)(*arguments)), flush=True)
