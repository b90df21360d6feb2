"""The history and the profile, in the user's units."""

from openpyxl import Workbook

from xlslab.templates.calculator.model import (
    PROPERTIES_USED,
    across,
    if_solvable,
    in_units,
    temperature,
)
from xlslab.templates.parts.common import curves_page
from xlslab.templates.parts.page import Page
from xlslab.templates.parts.plots import Axis, Curve, plot
from xlslab.templates.parts.styles import RED
from xlslab.templates.parts.words import rounded, sentence

_TIME, _TEMPERATURE = Axis("Time", "t_unit", low=0), Axis("Temperature", "target_unit")


def add(workbook: Workbook, page: Page) -> None:
    data = curves_page(workbook, columns=10)
    data.row("H32", ("Your t", "Your x/L", "Your T"), "header")
    data.row("H33", (if_solvable("t_used/t_factor"), None, _temperatures("target_used")))
    point = sentence(
        "Your point: {t} {unit}, {T} {degrees}",
        t=rounded("Curves!H33", name="point_time"),
        unit="t_unit",
        T=rounded("Curves!J33", name="point_temperature"),
        degrees="target_unit",
    )
    data.put("H35:J35", if_solvable(point), "label")
    _history(page, data)
    _profile(page, data)


def _temperatures(call: str) -> str:
    return if_solvable(in_units(call, "target"))


def _history(page: Page, data: Page) -> None:
    places = (f'="{place} ("&target_unit&")"' for place in ("Centre", "Surface", "Mean"))
    data.row("B4", ("t (s)", '="t ("&t_unit&")"', *places), "header")
    data.fill_down("B5:B35", if_solvable("t_used*({step}/24)^2"), "0.0")
    data.fill_down("C5:C35", if_solvable("B{row}/t_factor"), "0.000")
    curves = []
    for column, function in zip("DEF", ("CENTERT", "SURFACET", "MEANT"), strict=True):
        values = f"{column}5:{column}35"
        others = across("MEANT" if function == "MEANT" else "CENTERT", "B5:B35", PROPERTIES_USED)
        theta = f"{function}(size_used,B5:B35,1,0,{PROPERTIES_USED},main_shape)*{others}"
        data.array(values, _temperatures(temperature(theta)), "0.00")
        curves.append(Curve(f"={column}4", data, "C5:C35", values))
    curves.append(Curve("=H35", data, "H33", "J33", RED, "points"))
    plot(page, "B23:F38", "History", _TIME, _TEMPERATURE, curves)


def _profile(page: Page, data: Page) -> None:
    data.row("H4", ("x/L", '="T ("&target_unit&")"'), "header")
    data.column("H5", (round(1 - (1 - step / 25) ** 2, 4) for step in range(26)))
    theta = f"SLABT(size_used,t_used,1,0,{PROPERTIES_USED},H5:H30,main_shape)"
    others = across("CENTERT", "t_used", PROPERTIES_USED)
    data.array("I5:I30", _temperatures(temperature(f"{theta}*{others}")), "0.00")
    # A mean is marked where the profile passes it.
    passed = 'IF(I5<I30,COUNTIF(I5:I30,"<"&J33),COUNTIF(I5:I30,">"&J33))'
    data.put("I33", f'=IF(pos="mean",INDEX(H5:H30,MIN({passed}+1,26)),pos)')
    curves = [
        Curve("=I4", data, "H5:H30", "I5:I30"),
        Curve("Your point", data, "I33", "J33", RED, "points"),
    ]
    x = Axis("Position x/L (0 centre, 1 surface)", low=0, high=1)
    plot(page, "H23:L38", "Profile at time t", x, _TEMPERATURE, curves)
