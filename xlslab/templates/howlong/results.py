"""The calls that answer the sheet's questions, and the cells that show them."""

from xlslab.templates.parts.form import Form, result
from xlslab.templates.parts.page import Page
from xlslab.templates.parts.quantities import CONVECTION, MINUTES, TEMPERATURE
from xlslab.templates.parts.things import directed, says_never
from xlslab.templates.parts.words import about, time_unit


def call(function: str, first: str, place: str | None = '"core"', *, learns: bool = True) -> str:
    """Give a call on the sheet's thing. `first` is the arguments that come before its material."""
    others = "stages_si", place, "wrap_used,emissivity_used,N(power_si)", "readings" * learns
    return f'{function}({first},material,thing_used,Ti_si,"",{",".join(filter(None, others))})'


ASKED = call("asked_function", "asked_for")
"""The main question: the time to the target, or else the temperature at t, or else the peak."""
DOSED = call("COREDOSE", "dose_rule,N(dose_seconds)", place=None)


def add(form: Form, data: Page) -> None:
    _calls(form, data)
    (symbol, length), digits = time_unit("N(seconds)"), "#,##0.0"
    unit, shown = (
        f'=IF(ISNUMBER(seconds),{symbol},"")',
        f"IF(ISNUMBER(seconds),seconds/{length},seconds)",
    )
    fields = [
        result("Until the core is at the target", "time_taken", shown, unit, "0.0"),
        result("That in minutes", "minutes", "seconds", MINUTES, digits, False),
        result("Likely at the least", "minutes_least", "least_seconds", MINUTES, digits, False),
        result("Likely at the most", "minutes_most", "most_seconds", MINUTES, digits, False),
        result("The core at time t", "temperature", "temperature_si", TEMPERATURE, "0.0"),
        result("The core's peak, ever", "peak", "peak_si", TEMPERATURE, "0.0", False),
    ]
    form.page.fields("H5", "Answers", fields, span=4)
    fields = [
        result("Until it is pasteurised", "minutes_to_dose", "dose_seconds", MINUTES, digits),
        result(
            "The surface at the end", "surface_temperature", "surface_si", TEMPERATURE, "0.0", False
        ),
        result(
            "The usual h at the start, with radiation",
            "h_start",
            "h_start_si",
            CONVECTION,
            "0.0",
            False,
        ),
        result("The usual h at the end", "h_end", "h_end_si", CONVECTION, "0.0", False),
    ]
    form.page.fields("H52", "More answers", fields, span=4)


def _calls(form: Form, data: Page) -> None:
    define = form.define
    define("aim", directed("target_si"))
    define("asked_function", 'IF(target="","HOWHOT","HOWLONG")')
    define("asked_for", 'IF(target="",IF(t="","peak",t_si),aim)')
    define("explained", f'IFERROR({about("SLABEXPLAIN", ASKED)}&"","")')
    define("found_seconds", f'IF(target="","–",IFERROR({call("HOWLONG", "aim")}+0,"–"))')
    is_never = f'AND(target<>"",NOT(ISNUMBER(found_seconds)),{says_never("explained")})'
    define("seconds", f'IF({is_never},"never",found_seconds)')
    define("end_si", "IF(ISNUMBER(seconds),seconds,IF(N(t_si)>0,t_si,N(level_seconds)))")
    dose = about("SLABSOLVE", call("COREDOSE", "dose_rule,MAX(end_si,600)", place=None))
    dose = dose.replace("(", '("t",log_reductions,', 1)
    define("dose_seconds", f'IF(log_reductions="","–",IFERROR({dose}+0,"never"))')
    for name, formula in (
        ("temperature_si", call("HOWHOT", "t_si")),
        ("peak_si", call("HOWHOT", '"peak"')),
        ("surface_si", call("HOWHOT", "end_si", place='"surface"')),
        ("h_start_si", call("THINGH", "0", place=None, learns=False)),
        ("h_end_si", call("THINGH", "end_si", place=None, learns=False)),
    ):
        define(name, f'IFERROR({formula}+0,"–")')
    # A target that is never reached leaves the end, and the time in which it comes near that.
    final, nearly = call("HOWHOT", '"inf"'), call("HOWLONG", "final_si+0.03*(Ti_si-final_si)")
    define("final_si", f'IF(seconds="never",IFERROR({final}+0,"–"),"–")')
    define("level_seconds", f'IF(ISNUMBER(final_si),IFERROR({nearly}+0,"–"),"–")')
    define("is_answered", 'IF(target="",ISNUMBER(IF(t="",peak_si,temperature_si)),seconds<>"–")')

    data.row("B11", ("Likely range", "Low", "High"), "header")
    ranges = {"asked": ("TRUE", ASKED), "dose": ("ISNUMBER(dose_seconds)", DOSED)}
    for row, (name, (is_wanted, asked)) in enumerate(ranges.items(), 12):
        data.put(f"B{row}", name)
        ends = f'IFERROR({about("SLABRANGE", asked)},"–")'
        data.array(f"C{row}:D{row}", f'=IF({is_wanted},{ends},"–")')
        data.name(f"{name}_low", f"C{row}")
        data.name(f"{name}_high", f"D{row}")
    for name, end in (("least", "asked_low"), ("most", "asked_high")):
        is_asked = 'AND(target<>"",is_answered)'
        define(f"{name}_seconds", f'IF({is_asked},IF(ISNUMBER({end}),{end},"never"),"–")')
