"""The house style: its colours, and the look of each kind of cell."""

from typing import Any

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

NAVY, GREY, RED = "1F3A5F", "667085", "C1121F"
ALARM = ("FDE3E1", RED)  # fill and text
AMBER = ("FFEFC7", "8A4B00")
PASSED = ("E3F1E7", "1B6B3A")
GREYED = ("F2F4F7", "B0B7C3")


def _font(size: int = 11, **options: Any) -> Font:
    return Font(name="Calibri", size=size, **options)


def solid(colour: str) -> PatternFill:
    return PatternFill("solid", start_color=colour, end_color=colour)


_HAIRLINE = Side("thin", color="D0D5DD")
_LEFT = Alignment("left", "center")
_RIGHT = Alignment("right", "center")
_WRAPPED = Alignment("left", "center", wrap_text=True, indent=1)
STYLES: dict[str, dict[str, Any]] = {
    "title": {"font": _font(size=18, bold=True, color=NAVY), "alignment": _LEFT},
    "heading": {
        "font": _font(size=12, bold=True, color=NAVY),
        "border": Border(bottom=Side("medium", color=NAVY)),
    },
    "summary": {"font": _font(size=13, bold=True), "fill": solid("E3F1E7"), "alignment": _WRAPPED},
    "label": {"font": _font(), "alignment": _LEFT},
    "prose": {"font": _font(), "alignment": _WRAPPED, "border": Border(bottom=_HAIRLINE)},
    "note": {
        "font": _font(size=10, color=GREY),
        "alignment": Alignment("left", "top", wrap_text=True),
    },
    "aside": {"font": _font(size=10, color=GREY), "alignment": _WRAPPED},
    "item": {"font": _font(size=10), "alignment": Alignment("left", "center", shrink_to_fit=True)},
    "paragraph": {"font": _font(size=10), "alignment": Alignment("left", "top", wrap_text=True)},
    "unit": {"font": _font(color=GREY), "alignment": Alignment("left", "center", indent=1)},
    "input": {
        "font": _font(color="0033CC"),
        "fill": solid("FFF8DC"),
        "border": Border(_HAIRLINE, _HAIRLINE, _HAIRLINE, _HAIRLINE),
        "alignment": Alignment("right", "center", shrink_to_fit=True),
    },
    "header": {
        "font": _font(bold=True, color="FFFFFF"),
        "fill": solid(NAVY),
        "alignment": Alignment("right", "center", wrap_text=True),
    },
    "line header": {
        "font": _font(bold=True, color="FFFFFF"),
        "fill": solid(NAVY),
        "alignment": Alignment("right", "center", shrink_to_fit=True),
    },
    "prose header": {
        "font": _font(bold=True, color="FFFFFF"),
        "fill": solid(NAVY),
        "alignment": _WRAPPED,
    },
    "value": {"font": _font(), "alignment": _RIGHT, "border": Border(bottom=_HAIRLINE)},
    "answer": {"font": _font(bold=True), "fill": solid("E3F1E7"), "alignment": _RIGHT},
}
