"""What the templates share: their description, usual inputs, and pieces of formulas."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from openpyxl import Workbook

from xlslab.loggers.log import Log
from xlslab.templates.parts.page import Field, Page
from xlslab.templates.parts.rules import NOT_NEGATIVE, NUMBER, POSITIVE, UP_TO_INFINITY
from xlslab.templates.parts.words import Clause

PROPERTIES = "h,k,rho,cp"
CONDITIONS = f"Ti,Tinf,{PROPERTIES}"
EDIT_HINT = "Change the yellow cells."
EXPOSURE = '"from "&Ti&" °C in air at "&Tinf&" °C with h = "&h&" W/m²K"'


Build = Callable[..., None]
"""Adds a template's sheets to a workbook. A flag asks for the portable edition, and a template
with a `units` cell also gets the `system` that its sample is to be written in."""


@dataclass(frozen=True)
class Loaded:
    """A template with a logger's file in it, and what the user should know of that."""

    build: Build
    remarks: list[str]
    inputs: list[str]
    """The named cells that the file has set."""
    samples: tuple[str, ...] = ()
    """Those that it adds to the template's."""
    settings: Sequence[tuple[str, str]] = ()
    """Inputs that the file implies, which are set before the user's own."""


@dataclass(frozen=True)
class Template:
    purpose: str
    build: Build
    report: str
    """What `xlslab new` prints, with named cells in braces."""
    not_portable_because: str = ""
    load: Callable[[Log, Mapping[str, str]], Loaded] | None = None
    """For `--data`. It also gets the inputs that are set, by their names in lower case."""
    logs_temperatures: bool = False
    has_units: bool = False
    samples: str = ""
    """The named inputs that describe the sample's own problem, and are no general default."""


def properties(h: float, k: float, rho: float, cp: float) -> list[Field]:
    return [
        Field("Convection coefficient, h", "h", h, "W/m²K", UP_TO_INFINITY),
        Field("Conductivity, k", "k", k, "W/mK", POSITIVE),
        Field("Density, rho", "rho", rho, "kg/m³", POSITIVE),
        Field("Specific heat, cp", "cp", cp, "J/kgK", POSITIVE),
    ]


def exposure(t: float, Ti: float, Tinf: float) -> list[Field]:
    return [
        Field("Time, t", "t", t, "s", NOT_NEGATIVE),
        Field("Initial temperature, Ti", "Ti", Ti, "°C", NUMBER),
        Field("Air temperature, Tinf", "Tinf", Tinf, "°C", NUMBER),
    ]


CONCRETE_SLAB = [
    Field("Target at the centre", "target", 95, "°C", NUMBER),
    *exposure(28800, 40, 200),
    *properties(35, 1.37, 2000, 880),
]


def curves_page(workbook: Workbook, columns: int) -> Page:
    subtitle = "The points that the charts draw."
    return Page(workbook, "Curves", "Chart data", subtitle, columns).hidden()


def add_words(workbook: Workbook, clauses: Mapping[str, Clause]) -> None:
    """Add the sheet on which each number is put into words, and each clause has its cell."""
    subtitle = "The parts of the sentences. A number is rounded to its figures or its decimals."
    page = Page(workbook, "Words", "Words", subtitle, columns=4, width=14)
    page.widths(B=30, C=90)
    page.row("B4", ("Name", "In words", "Number", "Digits"), "prose header")
    for row, (name, (formula, digits, is_fixed)) in enumerate(clauses.items(), 5):
        text = f'=IFERROR({formula},"–")'
        if digits is not None:
            page.row(f"D{row}", (text, f"={digits}" if isinstance(digits, str) else digits))
            # TEXT's format codes would depend on the locale.
            shown = "FIXED(D#,E#,TRUE)" if is_fixed else "ROUND(D#,E#-1-INT(LOG10(ABS(D#)+(D#=0))))"
            text = f'=IF(ISNUMBER(D#),SUBSTITUTE({shown},"-","−"),D#&"")'.replace("#", str(row))
        page.put(f"B{row}", name, "prose")
        page.put(f"C{row}", text, "prose", name=name)


def if_number(cell: str, formula: str) -> str:
    """Under xlwings' own add-in an error is text, which IFERROR would miss."""
    return f'=IF(ISNUMBER({cell}),{formula},"–")'
