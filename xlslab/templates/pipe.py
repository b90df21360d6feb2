"""A bare or lagged pipe: its loss of heat, its surface, its outlet, and when its water freezes."""

from openpyxl import Workbook

from xlslab.templates.parts.common import EDIT_HINT, Template
from xlslab.templates.parts.form import Form, Unless, if_sound, result
from xlslab.templates.parts.layers import NOT_PORTABLE
from xlslab.templates.parts.materials import ANY_MATERIAL, add_materials
from xlslab.templates.parts.page import Page
from xlslab.templates.parts.plots import Axis, Curve, plot
from xlslab.templates.parts.quantities import (
    EXTENT,
    HOURS,
    LENGTH,
    LOSS,
    SPEED,
    TEMPERATURE,
    TEMPERATURE_AXIS,
)
from xlslab.templates.parts.rules import NOT_NEGATIVE, NUMBER, POSITIVE, UNIT_INTERVAL, Rule
from xlslab.templates.parts.surroundings import CAUTION, FLUIDS, ask_surroundings, in_words
from xlslab.templates.parts.words import checked, duration, fixed, has_word, sentence

_IS_BARE = 'OR(N(insulation_thickness_si)=0,insulation="",insulation="none")'
_STEADY = '"inf",Ti_si,outside,inside,"cylinder",bore_si'
_STANDING = 'start,outside,"insulated","cylinder"'
_LOSS = f'WALLFLUX(empty_pipe,"front",{_STEADY})'
_WATER = 4.17e6  # J/m³K: its rho·cp is within 3% of this from 0 to 100 °C
_PROFILE_STEPS = 8
_SOLID_AT = 0.01  # of the way from 0 °C to Tinf, which the centre passes as the last water freezes
_COOLED = 0.9  # of the way from Ti to Tinf, where the chart ends if nothing freezes


def build(workbook: Workbook, portable: bool, system: str) -> None:
    title = "How much heat does a pipe lose, and will it freeze?"
    page = Page(workbook, "Pipe", title, f"{EDIT_HINT} {CAUTION}", columns=12, width=13)
    page.widths(B=19, C=19, D=24, F=3)
    form = Form(page, system)
    _inputs(form)
    data = Page(workbook, "Working", "Working", "The pipe, its start and its history.", columns=14)
    _pipe(form, data)
    _outlet(form, data)
    _lagging(form, data)
    _answers(form)
    _history(form, data)
    _summary(form)
    add_materials(workbook)


def _inputs(form: Form) -> None:
    ask, held = form.input, Unless("is_held", "the fluid is held at Ti")
    still = Unless("OR(is_held,N(speed_si)=0)", "it is for water that flows")
    fields = [
        form.units(),
        ask("Pipe's material", "material", "Copper", ANY_MATERIAL),
        ask("Outside diameter, without insulation", "diameter", 22, POSITIVE, LENGTH),
        ask("Wall thickness", "wall_thickness", 1, POSITIVE, LENGTH),
        ask(
            "Insulation",
            "insulation",
            "pipe insulation",
            ANY_MATERIAL,
            optional=True,
            unless=Unless(
                'AND(N(insulation_thickness_si)=0,surface_limit="")', "its thickness is 0"
            ),
        ),
        ask(
            "Insulation's thickness, 0 if bare",
            "insulation_thickness",
            13,
            NOT_NEGATIVE,
            LENGTH,
            optional=True,
        ),
        ask("Fluid", "fluid", "water", Rule.one_of(("water", "steam", "oil"), or_another=True)),
        ask("Fluid's temperature, Ti", "Ti", 10, NUMBER, TEMPERATURE),
        ask(
            "Water's speed, 0 if it stands",
            "speed",
            0,
            NOT_NEGATIVE,
            SPEED,
            optional=True,
            unless=held,
        ),
        ask("Pipe's length, for its outlet", "length", None, POSITIVE, EXTENT, unless=still),
        ask_surroundings(form, "surroundings", "air 2 m/s", (*FLUIDS, "indoors")),
        ask("Emissivity, blank for the material's", "emissivity", None, UNIT_INTERVAL),
        ask("Surrounding temperature, Tinf", "Tinf", -10, NUMBER, TEMPERATURE),
        ask(
            "Surface's limit, for the lagging it needs", "surface_limit", None, NUMBER, TEMPERATURE
        ),
    ]
    form.page.fields("B5", "Your pipe and its surroundings", fields)
    form.define("is_held", 'OR(TRIM(fluid)<>"water",N(Ti_si)>100+1E-9)')
    form.define("is_bare", _IS_BARE)
    sizes = {name: LENGTH.in_words(f"{name}_value") for name in ("wall_thickness", "diameter")}
    form.refuse(
        "2*wall_thickness_si>=diameter_si",
        sentence("Wall thickness, {wall_thickness}, leaves no bore in {diameter}", **sizes),
    )
    frozen = sentence("Water at {Ti} is not liquid", Ti=TEMPERATURE.in_words("Ti_value"))
    form.refuse("AND(NOT(is_held),Ti_si<1E-9)", frozen)
    form.refuse("IF(ISNUMBER(surroundings_si),surroundings_si<=0,FALSE)", '"h must be above 0"')
    outermost, in_air = (
        "IF(is_bare,material,insulation)",
        f"NOT({has_word('surroundings', 'water')})",
    )
    has_k, shines = (f'ISNUMBER(SLABPROP({outermost},"{key}"))' for key in ("k", "emissivity"))
    is_metal = f"AND({has_k},NOT({shines}))"
    form.refuse(
        f'AND(emissivity="",ISTEXT(surroundings_si),{in_air},{is_metal})',
        '"a bare metal needs its emissivity: about 0.9 if painted, 0.8 if oxidised, 0.1 if bright"',
    )
    note = (
        "The loss and the surface are for the fluid at Ti. Any fluid but liquid water holds the "
        "bore at Ti. The hours count from when the water comes to rest. Valves freeze sooner."
    )
    form.page.put("B21:E24", note, "note")


def _pipe(form: Form, data: Page) -> None:
    form.define("lagging_si", "IF(is_bare,0,insulation_thickness_si)")
    form.define("bore_si", "diameter_si-2*wall_thickness_si")
    data.row("B4", (if_sound('"material"'), "thickness (m)", "name"), "header")
    data.row(
        "B5",
        (f'=IF(is_bare,"",{cell})' for cell in ("insulation", "lagging_si", '"the insulation"')),
    )
    data.row("B6", ("=material", "=wall_thickness_si", "the pipe"))
    data.row("B7", ("Water", "=bore_si/2", "contents"))
    data.name("empty_pipe", "B4:D6")
    data.name("full_pipe", "B4:D7")

    data.row("B9", ("Tinf", "h", "flux", "emissivity"), "header")
    data.row("B10", ("=Tinf_si", "=surroundings_si", 0, '=IF(emissivity="","",emissivity)'))
    # A whole number, with an exponent, reads the same in every language.
    flowing = '"water "&ROUND(speed_si*1E6,0)&"e-6 m/s"'
    data.row("B11", ("=Ti_si", f'=IF(is_flowing,{flowing},"inf")'))
    form.define("is_flowing", "AND(NOT(is_held),N(speed_si)>0)")
    data.name("outside", "B10:E10")
    data.name("inside", "B11:C11")

    last = 14 + _PROFILE_STEPS
    data.row("B13", ("depth (m)", "T (°C)"), "header")
    outermost = "IF(lagging_si>0,lagging_si,wall_thickness_si)"
    data.fill_down(f"B14:B{last}", f"={outermost}*{{step}}/{_PROFILE_STEPS}", "0.00000")
    data.array(f"C14:C{last}", f"=WALLT(empty_pipe,B14:B{last},{_STEADY})", "0.00")
    data.row(f"B{last + 1}", ("=lagging_si+wall_thickness_si", "=Ti_si"))
    data.name("start", f"B14:C{last + 1}")


def _outlet(form: Form, data: Page) -> None:
    """The difference from Tinf decays along the pipe, at the rate that holds halfway along it."""
    form.define("capacity_rate", f'IF(length_ignored="",{_WATER:.0f}*speed_si*PI()/4*bore_si^2,1)')
    loss = f'-WALLFLUX(empty_pipe,"front",{_STEADY})*PI()*(diameter_si+2*lagging_si)'
    form.define("loss_si", loss)
    form.define("inlet_decay", "IFERROR(loss_si/(Ti_si-Tinf_si)*N(length_si)/capacity_rate,0)")
    data.row("B12", ("=Tinf_si+(Ti_si-Tinf_si)*EXP(-MIN(inlet_decay/2,1))", "=C11"))
    data.name("halfway", "B12:C12")
    rate = f"{loss.replace('inside', 'halfway')}/(INDEX(halfway,1)-Tinf_si)"
    outlet = f"Tinf_si+(Ti_si-Tinf_si)*EXP(-IFERROR({rate},0)*length_si/capacity_rate)"
    form.define("outlet_si", f'IF(AND(problem="",length_ignored="",length<>""),{outlet},"–")')
    form.doubt("AND(ISNUMBER(outlet_si),N(outlet_si)<0)", '"The water freezes before the outlet"')


def _lagging(form: Form, data: Page) -> None:
    """Find the thickness of insulation at which the surface is at its limit."""
    data.row("B25", ("=B4", "thickness (m)", "name"), "header")
    data.row("B26", ("=insulation", "=MAX(lagging_si,diameter_si/2)", "the insulation"))
    data.row("B27", ("=B6", "=C6", "=D6"))
    data.name("lagged_pipe", "B25:D27")
    data.row("B29", ("=B10", "=C10", 0, '=IF(is_bare,"",E10)'))
    data.name("lagged_outside", "B29:E29")
    steady = _STEADY.replace("outside", "lagged_outside")
    search = f'SLABSOLVE("thickness of 1",surface_limit_si,"WALLT",lagged_pipe,"front",{steady})'
    form.define("limit_share", "IFERROR((surface_limit_si-Tinf_si)/(Ti_si-Tinf_si),1)")
    form.refuse(
        'AND(surface_limit<>"",limit_share<=0)',
        '"no lagging takes the surface to Tinf or past it; set its limit between Tinf and Ti"',
    )
    needed = f'IF(limit_share>=1,0,IFERROR({search}+0,"none"))'
    form.define("needed_si", f'IF(OR(surface_limit="",problem<>""),"–",{needed})')
    data.row("B31", ("=B4", "thickness (m)", "name"), "header")
    data.row("B32", ("=B26", '=IF(N(needed_si)>0,needed_si,"")', "the insulation"))
    data.row("B33", ("=B6", "=C6", "=D6"))
    doubts = checked(f'WALLT({data.reference("B31:D33")},"front",{steady})')
    is_new = f"{doubts}<>{checked(_LOSS)}"
    form.doubt(
        f'AND(N(needed_si)>0,{doubts}<>"",{is_new})',
        f'"With that lagging, "&LEFT({doubts},LEN({doubts})-2)',
    )


def _answers(form: Form) -> None:
    for name, target, place in (
        ("ice", "0", "front of contents"),
        ("solid", f"{_SOLID_AT}*Tinf_si", "centre"),
    ):
        reached = f'IFERROR(WALLTIME({target},full_pipe,"{place}",{_STANDING})+0,"–")'
        form.define(
            f"{name}_seconds",
            f'IF(OR(problem<>"",is_held),"–",IF(Tinf_si>-1E-9,"never",{reached}))',
        )
    fields = [
        result("Heat loss", "heat_loss", "loss_si", LOSS, "#,##0.0#"),
        result(
            "The outer surface's temperature",
            "surface_temperature",
            "Working!C14",
            TEMPERATURE,
            "0.0",
        ),
        result("Until ice starts, at the wall", "hours_to_ice", "ice_seconds", HOURS, "#,##0.00"),
        result("Until the pipe is solid", "hours_to_solid", "solid_seconds", HOURS, "#,##0.00"),
        result("The water at the outlet", "outlet_temperature", "outlet_si", TEMPERATURE, "0.0#"),
        result("The lagging that meets the limit", "thickness_needed", "needed_si", LENGTH, "0.0#"),
    ]
    form.page.fields("G5", "Answers", fields, span=4)
    form.doubt(
        f'AND(is_flowing,WALLT(empty_pipe,"back",{_STEADY})<0)',
        '"The bore is below freezing, so ice forms even while the water flows"',
    )


def _history(form: Form, data: Page) -> None:
    cooled = f'WALLTIME(Ti_si+{_COOLED}*(Tinf_si-Ti_si),full_pipe,"centre",{_STANDING})'
    form.define(
        "span_si",
        f"IF(is_held,3600,IF(ISNUMBER(solid_seconds),1.15*solid_seconds,MAX({cooled}+0,60)))",
    )
    places = map(TEMPERATURE.heading, ("Fluid at the centre", "At the wall", "Outer surface"))
    data.row("G4", ("t (s)", "t (h)", *places), "header")
    data.row("I3", ("centre", "front of contents", "front"))
    data.fill_down("G5:G85", "=span_si*{step}/80", "0")
    data.fill_down("H5:H85", "=G{row}/3600", "0.00")
    history = TEMPERATURE.from_si(f"WALLT(full_pipe,I3:K3,G5:G85,{_STANDING})")
    held = 'IF(I3:K3="front",surface_temperature,Ti_value)+0*G5:G85'
    data.array("I5:K85", f"=IF(is_held,{held},{history})", "0.00")
    curves = [Curve(f"={c}4", data, "H5:H85", f"{c}5:{c}85") for c in "IJK"]
    time = Axis("Time (h)", low=0)
    plot(form.page, "G13:M32", "While the fluid stands", time, TEMPERATURE_AXIS, curves)


def _summary(form: Form) -> None:
    freezes = sentence(
        "ice starts {ice}, and the pipe is solid after {solid}",
        ice=f'IF(ice_seconds<0.1,"at once","after "&{duration("ice_seconds")})',
        solid=duration("solid_seconds"),
    )
    unfrozen = 'IF(Tinf_si>-1E-9,"it never freezes","its freezing could not be followed")'
    stands = sentence(
        " {stands} {freezing}.",
        stands='IF(is_flowing,"If the flow stops,","As the water stands,")',
        freezing=f"IF(COUNT(ice_seconds,solid_seconds)=2,{freezes},{unfrozen})",
    )
    leaves = sentence(
        " After {run} the water is at {T}.",
        run=EXTENT.in_words("length_value"),
        T=TEMPERATURE.in_words("outlet_temperature", 3),
    )
    thickness = LENGTH.in_words("thickness_needed", 3)
    needs = sentence(
        " For a surface at {limit} it needs {needed} of {insulation}.",
        limit=TEMPERATURE.in_words("surface_limit_value"),
        needed=f'IF(ISNUMBER(needed_si),{thickness},"an unknown thickness")',
        insulation="insulation",
    )
    lagged = f'" with "&{LENGTH.in_words("insulation_thickness_value")}&" of "&insulation'
    answer = sentence(
        "The pipe {loses} {loss}, and its surface is at {surface} {unit}.{needs}{leaves}{standing} "
        "That is {diameter} {material}{lagged}, holding {fluid} at {Ti}{speed}, in surroundings at "
        "{Tinf} with {words}.",
        loses='IF(heat_loss<0,"gains","loses")',
        loss=LOSS.in_words("ABS(heat_loss)", 3),
        surface=fixed("surface_temperature", 1),
        unit="temperature_unit",
        needs=f'IF(surface_limit="","",{needs})',
        leaves=f'IF(ISNUMBER(outlet_si),{leaves},"")',
        standing=f'IF(is_held,"",{stands})',
        fluid="fluid",
        diameter=LENGTH.in_words("diameter_value"),
        material="material",
        lagged=f'IF(is_bare,", bare",{lagged})',
        Ti=TEMPERATURE.in_words("Ti_value"),
        speed=f'IF(is_flowing," and "&{SPEED.in_words("speed_value")},"")',
        Tinf=TEMPERATURE.in_words("Tinf_value"),
        words=in_words("surroundings")
        + '&IF(emissivity="",""," and an emissivity of "&emissivity)',
    )
    form.finish("ISNUMBER(heat_loss)", answer, _LOSS)


TEMPLATE = Template(
    "a bare or lagged pipe: its loss, surface and outlet, and when it freezes; it needs no h",
    build,
    "{summary}",
    not_portable_because=NOT_PORTABLE,
    has_units=True,
    samples="material diameter wall_thickness insulation insulation_thickness Ti surroundings Tinf",
)
