"""The look-up sheets: functions, units and materials."""

from openpyxl import Workbook

from xlslab.templates.calculator.units import MATERIALS_CREDIT, UNITS, materials
from xlslab.templates.parts.examples import examples
from xlslab.templates.parts.page import Page

OWN_MATERIAL = "my own values"


def add_functions(workbook: Workbook, portable: bool) -> None:
    subtitle = "Type these in any cell. Use consistent units; arguments in [brackets] are optional."
    page = Page(workbook, "Functions", "Every function, with a live example", subtitle, columns=4)
    page.widths(B=46, C=58, D=62, E=24)
    page.row("B4", ("Function", "What it gives", "Example"), "prose header")
    page.put("E4", "Result", "header")
    for row, example in enumerate(examples(portable), 5):
        page.row(f"B{row}", (example.entry.usage, example.entry.summary), "prose")
        page.text(f"D{row}", example.formula)
        page.put(f"E{row}", example.formula, height=32)


def add_units(workbook: Workbook) -> None:
    subtitle = "The SI value, or °C, is (value + offset) × factor."
    page = Page(workbook, "Units", "Units", subtitle, columns=8, width=18)
    page.row("B4", ("Quantity", "Unit", "Factor", "Offset"), "header")
    row = 5
    for quantity, units in UNITS.items():
        last = row + len(units) - 1
        page.name(f"{quantity}_units", f"C{row}:C{last}")
        page.name(f"{quantity}_table", f"C{row}:E{last}")
        for offset, unit in enumerate(units):
            page.row(f"B{row + offset}", (quantity, *unit))
        row = last + 1


def add_materials(workbook: Workbook) -> None:
    page = Page(workbook, "Materials", "Materials", MATERIALS_CREDIT, columns=6, width=14)
    page.widths(B=60)
    page.put("B4", "Material", "prose header")
    page.row("C4", ("k (W/mK)", "rho (kg/m³)", "cp (J/kgK)"), "header")
    table = {OWN_MATERIAL: (), **materials()}
    for row, (name, values) in enumerate(table.items(), 5):
        page.put(f"B{row}", name, "prose")
        page.row(f"C{row}", values)
    page.name("material_names", f"B5:B{4 + len(table)}")
    page.name("material_table", f"B5:E{4 + len(table)}")
