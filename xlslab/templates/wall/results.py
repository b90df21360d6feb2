"""Each layer's values and temperature, the answers, and the charts."""

import math
from collections.abc import Sequence

from xlslab.properties.materials import PROPERTIES
from xlslab.templates.parts import quantities
from xlslab.templates.parts.form import Form, result
from xlslab.templates.parts.layers import LayerTable, if_reached
from xlslab.templates.parts.page import Field, Page
from xlslab.templates.parts.plots import Axis, Curve, plot
from xlslab.templates.parts.quantities import CONVECTION, FLUX, HOURS, TEMPERATURE, TEMPERATURE_AXIS
from xlslab.templates.parts.styles import RED
from xlslab.templates.parts.words import has_word
from xlslab.templates.wall.inputs import LAYERS, REST

_LEAST_PEAK_SAMPLES = 1440  # a minute apart in a day
_STANDARD_H = {"front": 25, "back": 7.7}  # W/m²K, from ISO 6946
_RADIATIVE_H = 5.7  # W/m²K, of a black face at 20 °C
_GLANCES = "span_si*(COLUMN($A$1:$Y$1)-1)/24"  # the times at which every depth is looked at
_SETTLING = 1.5  # times the whole resistance and capacity: a chart's length when t is inf
_PROPERTIES = (quantities.CONDUCTIVITY, quantities.DENSITY, quantities.CAPACITY)


def add(table: LayerTable, data: Page, curve_rows: int) -> None:
    form = table.form
    fluxes = [
        result("Flux in at the front, at time t", "flux_in", "Working!F38", FLUX, "#,##0.0#"),
        result("Flux out at the back, at time t", "flux_out", "Working!F39", FLUX, "#,##0.0#"),
    ]
    _interfaces(form.page, data)
    add_answers(form, data, fluxes)
    data.array("F38:F39", f"=WALLFLUX(layers_si,D38:D39,end_si,{REST})", "0.00")
    heat = f'=IF(t="inf","–",WALLHEAT(layers_si,D38:D39,end_si,{REST}))'
    data.array("E38:E39", heat, "0")
    # The samples fall on every row of evenly spaced curves.
    steps = (curve_rows - 1) * math.ceil(_LEAST_PEAK_SAMPLES / (curve_rows - 1))
    times = f"span_si*(ROW($A$1:$A${steps + 1})-1)/{steps}"
    peak = f'MAX(WALLT(layers_si,"back",{times},{REST})+0)'
    data.array("E46", f"=MAX({TEMPERATURE.from_si(peak)},back_temperature)", "0.00")
    quarters = [*(f"span_si*{quarter}/4" for quarter in (1, 2, 3)), "end_si"]
    table.plot_profiles(data, "B32:F51", f"WALLT(layers_si,{{at}},{REST})", quarters, "h", 3600)
    _history(form.page, data)
    times = "span_si*(COLUMN($A$1:$Y$1)-1)/24"
    inside = TEMPERATURE.from_si(f"WALLT(layers_si,I5:I101,{times},{REST})")
    data.array("E47", f"=MAX({inside},J5:M101,Q5:S101,E46)", "0.00")


def add_answers(form: Form, data: Page, first_answers: Sequence[Field] = ()) -> None:
    """The caller then puts the heat in E38:E39 of `data`, and the two peaks in E46:E47."""
    _values_used(form, data)
    _answers(form, data, first_answers)
    _cycle(form, data)


def _interfaces(page: Page, data: Page) -> None:
    """A place for every row, even a spare one, so that no cell holds an error."""
    data.row("B37", ("Place", TEMPERATURE.heading("T")), "header")
    backs = (f'="back of "&MIN({number},layer_count)' for number in range(1, LAYERS + 1))
    data.column("B38", ("front", *backs))
    last = 38 + LAYERS
    temperatures = TEMPERATURE.from_si(f"WALLT(layers_si,B38:B{last},end_si,{REST})")
    data.array(f"C38:C{last}", f"={temperatures}", "0.00")
    data.name("interfaces", f"C38:C{last}")
    data.name("back_temperature", f"C{last}")
    page.put("F20", TEMPERATURE.heading("Back at t"), "line header")
    page.put("B21", "The front face", "prose")
    page.put("F21", '=IFERROR(INDEX(interfaces,1),"–")', digits="0.00", name="front_temperature")
    for number in range(1, LAYERS + 1):
        T = f'IFERROR(INDEX(interfaces,Working!B{4 + number}+1),"–")'
        page.put(f"F{21 + number}", f'=IF(B{21 + number}="","",{T})', digits="0.00")


def _values_used(form: Form, data: Page) -> None:
    page, last = form.page, 20 + LAYERS
    data.row("V20", (*PROPERTIES, "Resistance", "Capacity"), "header")
    data.array(f"V21:X{last}", f'=IFERROR(SLABPROP(V5:V{4 + LAYERS},V20:X20)+0,"")')
    page.put("B20", "Layer, at room temperature", "prose header")
    headings = [
        quantity.heading(key) for key, quantity in zip(PROPERTIES, _PROPERTIES, strict=True)
    ]
    page.row("C20", headings, "line header")
    for number in range(1, LAYERS + 1):
        row, own = 21 + number, f"INDEX(layers,{number + 1},{{}})"
        is_blank = f'Working!W{4 + number}=""'
        page.put(f"B{row}", f'=IF({is_blank},"","{number}  "&{own.format(1)})', "prose")
        is_gap = has_word(own.format(1), "gap", "cavity")
        for offset, quantity in enumerate(_PROPERTIES):
            typed, listed = own.format(3 + offset), f"Working!{'VWX'[offset]}{20 + number}"
            used = f'IF({typed}<>"",{typed},IF({is_gap},"–",{quantity.from_si(listed)}))'
            digits = "#,##0.0##" if offset != 1 else "#,##0.0"
            page.put(
                f"{'CDE'[offset]}{row}", f'=IF({is_blank},"",IFERROR({used},"–"))', digits=digits
            )
        k, rho, cp = (q.to_si(f"Wall!{c}{row}") for c, q in zip("CDE", _PROPERTIES, strict=True))
        thickness = f"W{4 + number}"
        data.row(
            f"Y{20 + number}",
            (f"=IFERROR({thickness}/({k}),0)", f"=IFERROR({thickness}*{rho}*{cp},0)"),
        )
    film = "1/MAX(N(INDEX(front_si,2)),N(INDEX(back_si,2)),10)"
    settled = f"{_SETTLING}*(SUM(Working!Y21:Y{last})+{film})*SUM(Working!Z21:Z{last})"
    form.define("span_si", f'IF(t="inf",MAX({settled},1),end_si)')


def _answers(form: Form, data: Page, first: Sequence[Field]) -> None:
    data.row("D37", ("Place", "Heat (J)", "Flux (W/m²)"), "header")
    data.column("D38", ("front", "back"))
    data.column("D46", map(TEMPERATURE.heading, ("Back's peak", "Inner peak")))
    is_sound = f"ISNUMBER(WALLT(layers_si,where_si,0,{REST}))"
    reached = if_reached(f"WALLTIME(target_si,layers_si,where_si,{REST})", "never", is_sound)
    form.define("seconds", f'IF(target="","–",{reached})')

    per = 'IF(shape="sphere","","/"&extent_unit&IF(shape="slab","²",""))'
    heat = 'Working!{}/energy_factor*extent_factor^((shape="slab")+(shape<>"sphere"))'
    fields = [
        *first,
        result(
            "Heat in at the front, by time t",
            "heat_in",
            heat.format("E38"),
            f"=energy_unit&{per}",
            "#,##0.0",
        ),
        result(
            "Heat out at the back, by time t",
            "heat_out",
            heat.format("E39"),
            f"=energy_unit&{per}",
            "#,##0.0",
        ),
        result(
            "Peak at the back, by time t", "back_peak", "Working!E46", "=temperature_unit", "0.00"
        ),
        result("Peak anywhere in it", "inner_peak", "Working!E47", "=temperature_unit", "0.00"),
        result("Time to the target", "time_to_target", "seconds", HOURS, "#,##0.00"),
    ]
    form.page.fields("L14", "Answers", fields)


def _cycle(form: Form, data: Page) -> None:
    page = form.page
    data.row("D41", ("Result", "Value"), "header")
    data.column("D42", ("U", "decrement", "lag"))
    for side, standard in _STANDARD_H.items():
        h, emissivity = f"INDEX({side}_si,2)", f"{side}_emissivity"
        usual = f"IF(ISNUMBER({emissivity}),{emissivity},0.9)"
        in_words = f'IFERROR(HCONV({h},17,20,0,"slab",{usual})+0,{standard})'
        form.define(
            f"{side}_h_typed", f'IFERROR(SLABUNIT({h},"W/m2K")+{_RADIATIVE_H}*N({emissivity}),"")'
        )
        typed = f'IF(OR({h}="inf",{h}=""),{h},IF({side}_h_typed="",{in_words},{side}_h_typed))'
        form.define(f"{side}_film", typed)
    cycle = 'IFERROR(WALLCYCLE(D42:D44,layers_si,front_film,back_film)+0,"–")'
    data.array("E42:E44", f'=IF(shape="slab",{cycle},"–")', "0.000")
    fields = [
        result("U-value", "U", "Working!E42", CONVECTION, "0.000"),
        result("Decrement factor", "decrement", "Working!E43", "", "0.000"),
        result("Time lag", "lag", "Working!E44/3600", "h", "0.00"),
    ]
    page.fields("L23", "Under a daily sine wave (ISO 13786)", fields)
    page.put(
        "L27:O30",
        "For a plane wall with constant properties. Words and radiation are taken near 20 °C, "
        "and a curve for h as ISO 6946's 25 at the front or 7.7 at the back.",
        "note",
    )


def _history(page: Page, data: Page) -> None:
    data.row("O4", ("t (s)", "t (h)", "Front", "Back", "The target's place", "Target"), "header")
    data.row("Q3", ("front", "back", "=where_si"))
    data.fill_down("O5:O101", "=span_si*{step}/96", "0")
    data.fill_down("P5:P101", "=O{row}/3600", "0.00")
    data.array(
        "Q5:S101", f"={TEMPERATURE.from_si(f'WALLT(layers_si,Q3:S3,O5:O101,{REST})')}", "0.00"
    )
    data.fill_down("T5:T101", '=IF(target="",S$5,target_value)', "0.00")
    data.put("T4", '=IF(target="","Its start","Target")', "header")
    curves = [Curve(f"={c}4", data, "P5:P101", f"{c}5:{c}101") for c in "QRS"]
    curves.append(Curve("=T4", data, "P5:P101", "T5:T101", RED, "sysDot"))
    plot(page, "G32:O51", "Histories", Axis("Time (h)", low=0), TEMPERATURE_AXIS, curves)
