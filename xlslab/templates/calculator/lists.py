"""The look-up sheets: functions, typical h and units."""

import textwrap

from openpyxl import Workbook

from xlslab.functions.situations import convection_coefficient
from xlslab.properties.units import UNITS
from xlslab.templates.calculator.model import QUANTITIES
from xlslab.templates.parts.examples import examples
from xlslab.templates.parts.page import Page

_DERIVED = (
    ("Still air, a dull surface near room temperature", "still air", 40, 20, 0.9),
    ("Still air, a bright metal near room temperature", "still air", 40, 20, 0.1),
    ("Still air, oxidised steel at 300 °C", "still air", 300, 20, 0.8),
    ("An oven at 180 °C", "still air", 80, 180, 0.9),
    ("A furnace at 850 °C", "still air", 500, 850, 0.8),
    ("A fan or a breeze, 3 m/s", "air 3 m/s", 40, 20, 0.9),
    ("A strong wind, 10 m/s", "air 10 m/s", 40, 20, 0.9),
    ("Still water", "still water", 40, 20, 0),
    ("Water at 1 m/s", "water 1 m/s", 40, 20, 0),
)
_DIAMETER = 0.05
_QUOTED = (
    ("Deep frying", "300 to 1,100", "Hubbard and Farkas (1999)"),
    ("Quenching in oil", "500 to 6,000", "Buczek and Telejko (2013); it peaks near 535 °C"),
    ("Boiling water, condensing steam", "2,500 to 100,000", "Çengel's notes to Heat Transfer"),
)


def add_typical_h(workbook: Workbook) -> None:
    subtitle = "Only a guide: h changes with size and temperature. These include radiation."
    page = Page(workbook, "Typical h", "Typical values of h", subtitle, columns=3)
    page.widths(B=50, C=20, D=76)
    page.row("B4", ("Situation", None, "Source"), "prose header")
    page.put("C4", "h (W/m²K)", "header")
    rows: list[tuple[str, float | str, str]] = []
    for situation, words, Ts, Tinf, emissivity in _DERIVED:
        h = convection_coefficient(words, Ts, Tinf, _DIAMETER, "cylinder", emissivity)
        bar = f"a {_DIAMETER * 1000:g} mm bar at {Ts} °C in {Tinf} °C"
        rows.append(
            (situation, float(f"{h:.2g}"), f"HCONV, for {bar}, with an emissivity of {emissivity}")
        )
    for row, (situation, h, source) in enumerate([*rows, *_QUOTED], 5):
        page.row(f"B{row}", (situation, None, source), "prose")
        page.put(f"C{row}", h, digits="#,##0.0" if isinstance(h, float) and h < 10 else "#,##0")


def add_functions(workbook: Workbook, portable: bool) -> None:
    subtitle = "Type these in any cell. Use consistent units; arguments in [brackets] are optional."
    page = Page(workbook, "Functions", "Every function, with a live example", subtitle, columns=4)
    widths = {"B": 46, "C": 58, "D": 62, "E": 24}
    page.widths(**widths)
    page.row("B4", ("Function", "What it gives", "Example"), "prose header")
    page.put("E4", "Result", "header")
    for row, entry in enumerate(examples(portable), 5):
        page.row(f"B{row}", (entry.usage, entry.summary), "prose")
        page.text(f"D{row}", entry.example)
        texts = (entry.usage, entry.summary, entry.example, str(entry.gives))
        lines = max(len(textwrap.wrap(*pair)) for pair in zip(texts, widths.values(), strict=True))
        style = "prose" if isinstance(entry.gives, str) else "value"
        page.put(f"E{row}", entry.example, style, height=16 * max(lines, 2))


def add_units(workbook: Workbook) -> None:
    subtitle = "The SI value, or °C, is (value + offset) × factor."
    page = Page(workbook, "Units", "Units", subtitle, columns=8, width=18)
    page.row("B4", ("Quantity", "Unit", "Factor", "Offset"), "header")
    row = 5
    for quantity in dict.fromkeys([*(q.dimension for q in QUANTITIES), "energy"]):
        units = UNITS[quantity]
        last = row + len(units) - 1
        page.name(f"{quantity}_units", f"C{row}:C{last}")
        page.name(f"{quantity}_table", f"C{row}:E{last}")
        for offset, unit in enumerate(units):
            page.row(f"B{row + offset}", (quantity, *unit))
        row = last + 1
