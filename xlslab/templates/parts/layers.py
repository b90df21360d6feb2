"""What the layered templates share: the table of layers, and the chart of profiles across them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from xlslab.templates.parts import quantities
from xlslab.templates.parts.form import Form, if_sound, in_si
from xlslab.templates.parts.materials import ANY_MATERIAL
from xlslab.templates.parts.page import Page, block, shifted
from xlslab.templates.parts.plots import Axis, Curve, plot
from xlslab.templates.parts.quantities import LENGTH, TEMPERATURE, TEMPERATURE_AXIS, Dimension
from xlslab.templates.parts.rules import NOT_NEGATIVE, NUMBER_OR_WORDS, POSITIVE, Rule
from xlslab.templates.parts.styles import GREY

NOT_PORTABLE = "the wall functions need Python's solvers, which a LAMBDA cannot call"

_PROPERTY = Rule("a number above 0, or the name of a curve", "OR(ISTEXT({0}),N({0})>0)")
_COLUMNS: dict[str, tuple[Dimension | None, Rule]] = {
    "material": (None, ANY_MATERIAL),
    "thickness": (LENGTH, POSITIVE.or_text()),
    "k": (quantities.CONDUCTIVITY, _PROPERTY),
    "rho": (quantities.DENSITY, _PROPERTY),
    "cp": (quantities.CAPACITY, _PROPERTY),
    "contact": (quantities.RESISTANCE, NOT_NEGATIVE.or_text()),
    "generation": (quantities.GENERATION, NUMBER_OR_WORDS),
    "latent": (quantities.LATENT, NOT_NEGATIVE.or_text()),
    "melt": (TEMPERATURE, NUMBER_OR_WORDS),
}
_POINTS = 96


def if_reached(call: str, otherwise: str, is_sound: str) -> str:
    """Give an inverse function's result, a word if no answer exists, or else a dash.

    `is_sound` is a formula for whether the call's arguments are usable. A search that cannot tell
    gives #N/A, which ISERR leaves out. In Calc, a branch within IFERROR's second argument fails.
    """
    return f'IF(ISNUMBER({call}),{call}+0,IF(AND({is_sound},ISERR({call})),"{otherwise}","–"))'


@dataclass(frozen=True)
class LayerTable:
    form: Form
    corner: str
    rows: int
    columns: int

    def add(self, layers: Sequence[tuple[Any, ...]]) -> None:
        """The range `layers`, with spare rows."""
        page = self.form.page
        page.headings(self.corner, [q.heading(key) if q else key for key, q, _ in self._columns])
        for column, (key, quantity, rule) in enumerate(self._columns):
            values = []
            for number in range(1, self.rows + 1):
                cell = page.reference(shifted(self.corner, number, column))
                row = page.reference(block(shifted(self.corner, number, 0), 1, self.columns))
                skip = f"SUMPRODUCT(LEN({row}))=0" if key == "thickness" else f'{cell}=""'
                layer = layers[number - 1] if number <= len(layers) else ()
                value = layer[column] if column < len(layer) else None
                label = f"The {key} of layer {number}"
                if quantity:
                    value = self.form.cell(cell, label, value, rule, quantity, skip)
                values.append(value)
            page.inputs(shifted(self.corner, 1, column), self.rows, values, rule)
        page.name("layers", block(self.corner, self.rows + 1, self.columns))

    def add_in_si(self, data: Page, last: Sequence[str] = ()) -> None:
        """The range `layers_si`, which the functions get, from V4. It may end in one more row."""
        corner, keys = "V4", [*(key for key, _, _ in self._columns), "name"]
        data.row(corner, [if_sound('"material"'), "thickness (m)", *keys[2:]], "header")
        for number in range(1, self.rows + 1):
            for column, (_, quantity, _) in enumerate(self._columns):
                cell = self.form.page.reference(shifted(self.corner, number, column))
                value = in_si(cell, quantity)
                if quantity is LENGTH:  # the sheet needs its number too
                    read = f"IFERROR(SLABUNIT({cell},length_unit)*length_factor,{cell})"
                    value = f"IF(ISTEXT({cell}),{read},{value})"
                data.put(shifted(corner, number, column), f"={value}")
            data.put(
                shifted(corner, number, self.columns), f'=IF(W{4 + number}="","","layer {number}")'
            )
        data.row(shifted(corner, self.rows + 1, 0), last)
        data.name("layers_si", block(corner, self.rows + 1 + bool(last), self.columns + 1))

    def add_edges(self, data: Page) -> None:
        """In columns B to E of `data`: each layer's number, row, front and thickness."""
        lengths = (LENGTH.heading("Front"), LENGTH.heading("Thickness"))
        data.row("B4", ("Layer number", "Table row", *lengths), "header")
        last = 4 + self.rows
        for number in range(1, self.rows + 1):
            row, thickness = 4 + number, f"W{4 + number}"
            count = f'=N(B{row - 1})+({thickness}<>"")'
            place = f"=IFERROR(MATCH({number},$B$5:$B${last},0)+1,0)"
            own = f"=IF(C{row}=0,0,N(INDEX(W4:W{last},C{row}))/length_factor)"
            data.row(f"B{row}", (count, place, f"=N(D{row - 1})+N(E{row - 1})", own))
        data.name("layer_count", f"B{last}")
        data.name("layer_rows", f"C5:C{last}")
        data.name("layer_fronts", f"D5:D{last}")
        data.name("layer_widths", f"E5:E{last}")

    def refuse_if_deeper(self, name: str, label: str, skip: str = "FALSE") -> None:
        whole = "SUM(layer_widths)"
        depth = LENGTH.in_words(f"{name}_value")
        reason = f'"{label}, "&{depth}&", is more than the whole thickness, "&'
        is_deeper = f"IF({skip},FALSE,N({name}_value)>{whole}*(1+1E-12))"
        self.form.refuse(is_deeper, reason + LENGTH.in_words(whole))

    def plot_profiles(
        self, data: Page, where: str, call: str, times: Sequence[str], unit: str, seconds: int
    ) -> None:
        """In columns G to M of `data`: profiles at four times in s. `call` takes {at}."""
        last, each = 5 + _POINTS, f"INT({_POINTS}/MAX(layer_count,1))"
        data.row("G4", ("Layer", LENGTH.heading("Depth"), "Depth (m)"), "header")
        data.fill_down(f"G5:G{last}", f"=MAX(MIN(INT({{step}}/{each})+1,layer_count),1)")
        # The points crowd towards each side of a layer, where the temperature bends most.
        share = f"(1-COS(PI()*MIN({{step}}/{each}-G{{row}}+1,1)))/2"
        depth = f"=INDEX(layer_fronts,G{{row}})+INDEX(layer_widths,G{{row}})*{share}"
        data.fill_down(f"H5:H{last}", depth, "0.00")
        data.fill_down(f"I5:I{last}", "=H{row}*length_factor", "0.00000")
        data.row("J3", (f"={time}" for time in times), digits='0" s"')
        labels = (f'=IF(ISNUMBER({c}3),ROUND({c}3/{seconds},2)&" {unit}","steady")' for c in "JKLM")
        data.row("J4", labels, "header")
        profiles = TEMPERATURE.from_si(call.format(at=f"I5:I{last},J3:M3"))
        data.array(f"J5:M{last}", f"={profiles}", "0.00")
        curves = [Curve(f"={c}4", data, f"H5:H{last}", f"{c}5:{c}{last}") for c in "JKLM"]

        first = 7 + self.rows
        data.row(f"B{first}", (LENGTH.heading("Boundary"), TEMPERATURE.heading("T")), "header")
        for number in range(2, self.rows + 1):
            top = first + 2 * number - 3
            for row, extreme in enumerate(("MIN", "MAX"), top):
                mark = f"=INDEX(layer_fronts,{number})", f"={extreme}($J$5:$M${last})"
                data.row(f"B{row}", mark, digits="0.00")
            curves.append(Curve("", data, f"B{top}:B{top + 1}", f"C{top}:C{top + 1}", GREY))
        x = Axis("Depth from the front; grey lines part the layers", LENGTH.unit, low=0)
        plot(self.form.page, where, "Profiles", x, TEMPERATURE_AXIS, curves)

    @property
    def _columns(self) -> list[tuple[str, Dimension | None, Rule]]:
        return [(key, *kind) for key, kind in _COLUMNS.items()][: self.columns]
