"""What the layered templates share: the table of layers, and the chart of profiles across them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from xlslab.templates.parts.page import (
    GREY,
    NOT_NEGATIVE,
    NUMBER,
    NUMBER_OR_WORDS,
    POSITIVE,
    Page,
    Rule,
    block,
    shifted,
)
from xlslab.templates.parts.plots import Axis, Curve, plot

NOT_PORTABLE = "the wall functions need Python's solvers, which a LAMBDA cannot call"
CELSIUS = Axis("Temperature (°C)")

_COLUMNS = {
    "material": Rule.one_of("material_names"),
    "thickness (mm)": POSITIVE,
    "k (W/mK)": NUMBER_OR_WORDS,
    "rho (kg/m³)": NUMBER_OR_WORDS,
    "cp (J/kgK)": NUMBER_OR_WORDS,
    "contact (m²K/W)": NOT_NEGATIVE,
    "generation (W/m³)": NUMBER_OR_WORDS,
    "latent (J/kg)": NOT_NEGATIVE,
    "melt (°C)": NUMBER,
}
_POINTS = 96


def if_reached(call: str, scaling: str, otherwise: str) -> str:
    """An inverse function's result; a word if the target is not reached; else a dash."""
    function, _, arguments = call.partition("(")
    missed = f'IF(LEFT(SLABWHY("{function}",{arguments},3)="no ","{otherwise}","–")'
    return f"=IFERROR({call}{scaling},{missed})"


@dataclass(frozen=True)
class LayerTable:
    page: Page
    corner: str
    rows: int

    def add(self, layers: Sequence[tuple[Any, ...]], columns: int) -> None:
        """The range `layers`, with spare rows."""
        headings = list(_COLUMNS)[:columns]
        self.page.row(self.corner, headings, "header")
        self.page.sheet.row_dimensions[self.page.sheet[self.corner].row].height = 32
        for column, heading in enumerate(headings):
            values = [layer[column] if column < len(layer) else None for layer in layers]
            self.page.inputs(shifted(self.corner, 1, column), self.rows, values, _COLUMNS[heading])
        self.page.name("layers", block(self.corner, self.rows + 1, columns))

    def add_edges(self, data: Page) -> None:
        """In columns B to E of `data`: each layer's number, row, front and thickness."""
        data.row("B4", ("Layer number", "Table row", "Front (mm)", "Thickness (mm)"), "header")
        last = 4 + self.rows
        for number in range(1, self.rows + 1):
            row, thickness = 4 + number, f"INDEX(layers,{number + 1},2)"
            count = f"=N(B{row - 1})+ISNUMBER({thickness})"
            place = f"=IFERROR(MATCH({number},$B$5:$B${last},0)+1,0)"
            own = f"=IF(C{row}=0,0,INDEX(layers,C{row},2))"
            data.row(f"B{row}", (count, place, f"=N(D{row - 1})+N(E{row - 1})", own))
        data.name("layer_count", f"B{last}")
        data.name("layer_rows", f"C5:C{last}")
        data.name("layer_fronts", f"D5:D{last}")
        data.name("layer_widths", f"E5:E{last}")

    def plot_profiles(self, data: Page, where: str, call: str, unit: str, seconds: int) -> None:
        """In columns G to M of `data`: profiles at four times up to `t`. `call` takes {at}."""
        last, each = 5 + _POINTS, f"INT({_POINTS}/MAX(layer_count,1))"
        data.row("G4", ("Layer", "Depth (mm)", "Depth (m)"), "header")
        data.fill_down(f"G5:G{last}", f"=MAX(MIN(INT({{step}}/{each})+1,layer_count),1)")
        # The points crowd towards each side of a layer, where the temperature bends most.
        share = f"(1-COS(PI()*MIN({{step}}/{each}-G{{row}}+1,1)))/2"
        depth = f"=INDEX(layer_fronts,G{{row}})+INDEX(layer_widths,G{{row}})*{share}"
        data.fill_down(f"H5:H{last}", depth, "0.00")
        data.fill_down(f"I5:I{last}", "=H{row}/1000", "0.00000")
        data.row("J3", (f"=t*{seconds}*{quarter}/4" for quarter in range(1, 5)), digits='0" s"')
        data.row("J4", (f'=ROUND({c}3/{seconds},3)&" {unit}"' for c in "JKLM"), "header")
        data.array(f"J5:M{last}", "=" + call.format(at=f"I5:I{last},J3:M3"), "0.00")
        curves = [Curve(f"={c}4", data, f"H5:H{last}", f"{c}5:{c}{last}") for c in "JKLM"]

        first = 7 + self.rows
        data.row(f"B{first}", ("Boundary (mm)", "T (°C)"), "header")
        for number in range(2, self.rows + 1):
            top = first + 2 * number - 3
            for row, extreme in enumerate(("MIN", "MAX"), top):
                mark = f"=INDEX(layer_fronts,{number})", f"={extreme}($J$5:$M${last})"
                data.row(f"B{row}", mark, digits="0.00")
            curves.append(Curve("", data, f"B{top}:B{top + 1}", f"C{top}:C{top + 1}", GREY))
        x = Axis("Depth from the front (mm); grey lines part the layers", low=0)
        plot(self.page, where, "Profiles", x, CELSIUS, curves)
