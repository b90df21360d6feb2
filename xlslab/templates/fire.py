"""A partition, or a steel section, in a standard fire."""

from openpyxl import Workbook

from xlslab.describing.fires import FIRES
from xlslab.templates.parts.common import EDIT_HINT, Template, curves_page
from xlslab.templates.parts.form import Form, Unless, result
from xlslab.templates.parts.layers import NOT_PORTABLE, LayerTable, if_reached
from xlslab.templates.parts.materials import add_materials
from xlslab.templates.parts.page import Page
from xlslab.templates.parts.plots import Axis, Curve, plot
from xlslab.templates.parts.quantities import (
    CONVECTION,
    DIFFERENCE,
    LENGTH,
    MINUTES,
    SECTION,
    TEMPERATURE,
    TEMPERATURE_AXIS,
)
from xlslab.templates.parts.rules import NOT_NEGATIVE, NUMBER, POSITIVE, UNIT_INTERVAL, Rule
from xlslab.templates.parts.styles import RED
from xlslab.templates.parts.words import duration, fixed, rounded, sentence

_FACES = "Ti_si,exposed,unexposed"
_CAUTION = "It leaves out spalling, cracks, joints, falling boards, moving moisture and the load."
_LONGEST = 480  # minutes: no standard test runs for longer
_IS_STEEL = 'member="steel section"'
_OF_A_PARTITION = Unless(_IS_STEEL, "it is for a partition")
_OF_STEEL = Unless(f"NOT({_IS_STEEL})", "it is for a steel section")
_IS_SOUND = "ISNUMBER(Curves!T65)"
_LEAST_METAL_K = 10


def build(workbook: Workbook, portable: bool, system: str) -> None:
    subtitle = f"{EDIT_HINT} A material fills whichever of k, rho and cp are blank."
    page = Page(workbook, "Fire", "How does an element heat up in a fire?", subtitle, 12, 13)
    page.widths(B=34, H=3, M=14)
    page.put("B40:M40", _CAUTION, "aside", height=26)
    page.put("B5:G5", "Layers from the fire inwards, or a steel section's protection", "heading")
    form = Form(page, system)
    _inputs(form)
    table = LayerTable(form, "B6", rows=6, columns=6)
    table.add([("EN 1992 concrete, upper limit", 120)])
    form.refuse(f"AND(layer_count=0,NOT({_IS_STEEL}))", '"a partition needs a layer"')
    table.refuse_if_deeper("cover", "Cover", _IS_STEEL)
    data = curves_page(workbook, columns=26)
    table.add_edges(data)
    steel = ('"EN 1993 steel"', "1/section_factor_si", '"inf"')
    table.add_in_si(data, [f'=IF({_IS_STEEL},{cell},"")' for cell in steel])
    _faces(data)
    _answers(form)
    quarters = [f"N(t_si)*{quarter}/4" for quarter in range(1, 5)]
    table.plot_profiles(data, "B21:F39", f"WALLT(layers_si,{{at}},{_FACES})", quarters, "min", 60)
    _history(page, data)
    _doubt_steel(form)
    _summary(form)
    add_materials(workbook)


def _inputs(form: Form) -> None:
    ask, partition, steel = form.input, _OF_A_PARTITION, _OF_STEEL
    fields = [
        form.units(),
        ask("Member", "member", "partition", Rule.one_of(("partition", "steel section"))),
        ask("Fire curve", "fire", "ISO 834", Rule.one_of(FIRES)),
        ask("Duration, t", "t", 90, POSITIVE, MINUTES),
        ask("Initial and room temperature, Ti", "Ti", 20, NUMBER, TEMPERATURE),
        ask("Exposed face: h", "h_exposed", 25, NOT_NEGATIVE, CONVECTION),
        ask("Exposed face: emissivity", "emissivity_exposed", 0.7, UNIT_INTERVAL),
        ask("Unexposed face: h", "h_unexposed", 4, NOT_NEGATIVE, CONVECTION, unless=partition),
        ask(
            "Unexposed face: emissivity",
            "emissivity_unexposed",
            0.7,
            UNIT_INTERVAL,
            unless=partition,
        ),
        ask("Allowed rise, unexposed", "rise", 140, POSITIVE, DIFFERENCE, unless=partition),
        ask(
            "Cover, a depth from the fire",
            "cover",
            30,
            NOT_NEGATIVE,
            LENGTH,
            optional=True,
            unless=partition,
        ),
        ask("Isotherm", "isotherm", 500, NUMBER, TEMPERATURE, optional=True, unless=partition),
        ask(
            "Section factor, heated area over volume",
            "section_factor",
            150,
            POSITIVE,
            SECTION,
            unless=steel,
        ),
        ask(
            "Critical temperature, of the steel", "critical", 550, NUMBER, TEMPERATURE, unless=steel
        ),
    ]
    form.page.fields("I5", "Member and exposure", fields, span=3)
    form.refuse(
        f"AND({_IS_STEEL},critical_si<=Ti_si)", '"the critical temperature must be above Ti"'
    )
    form.define("has_cover", f"AND(ISNUMBER(cover_si),NOT({_IS_STEEL}))")
    form.define("has_isotherm", f"AND(ISNUMBER(isotherm_si),NOT({_IS_STEEL}))")


def _faces(data: Page) -> None:
    data.row("B26", ("Tinf", "h", "flux", "emissivity"), "header")
    data.row("B27", ("=fire", "=h_exposed_si", 0, "=emissivity_exposed"))
    h, emissivity = (f"=IF({_IS_STEEL},0,{x})" for x in ("h_unexposed_si", "emissivity_unexposed"))
    data.row("B28", ("=Ti_si", h, 0, emissivity))
    data.row("B29", ("=fire", "inf"))
    data.name("exposed", "B27:E27")
    data.name("unexposed", "B28:E28")
    data.name("fire_alone", "B29:C29")


def _answers(form: Form) -> None:
    limit = f"IF({_IS_STEEL},critical_si,Ti_si+rise_si)"
    form.define(
        "seconds", if_reached(f'WALLTIME({limit},layers_si,"back",{_FACES})', "never", _IS_SOUND)
    )
    depth = if_reached(f"WALLDEPTH(isotherm_si,layers_si,t_si,{_FACES})", "none", _IS_SOUND)
    form.define("depth_si", f'IF(has_isotherm,{depth},"–")')
    until = "Until the steel is at its critical temperature", "Until the unexposed face has risen"
    fields = [
        result(
            '=IF({},"{}","{} that much")'.format(_IS_STEEL, *until),
            "minutes",
            "seconds",
            MINUTES,
            f'[>{_LONGEST}]"over {_LONGEST}";0.0',
        ),
        result(
            "Temperature at the cover, at time t",
            "cover_temperature",
            'IF(has_cover,Curves!S65,"–")',
            "=temperature_unit",
            "0.0",
        ),
        result("Depth of the isotherm, at time t", "isotherm_depth", "depth_si", LENGTH, "0.0#"),
        result(
            f'=IF({_IS_STEEL},"The steel","Unexposed face")&", at time t"',
            "unexposed_temperature",
            "Curves!T65",
            "=temperature_unit",
            "0.0",
        ),
    ]
    form.page.fields("B14", "Answers", fields, span=4)


def _doubt_steel(form: Form) -> None:
    last = "MAX(layer_rows)"
    listed = f'IFERROR(SLABPROP(INDEX(layers_si,{last},1),"k")+0,0)'
    k = f"IF(ISNUMBER(INDEX(layers_si,{last},3)),INDEX(layers_si,{last},3),{listed})"
    as_partition = (
        "The last layer is a metal, which loses heat to the room here. For a protected beam or "
        "column, choose the member steel section"
    )
    as_steel = (
        "The last layer is a metal. List only the protection: the section factor adds the steel"
    )
    form.doubt(
        f"IF(layer_count>0,{k}>{_LEAST_METAL_K},FALSE)",
        f'IF({_IS_STEEL},"{as_steel}","{as_partition}")',
    )


def _summary(form: Form) -> None:
    late = f'IF(seconds="–","could not be followed to","takes over {_LONGEST // 60} h to reach")'
    is_timed = f"IF(ISNUMBER(minutes),minutes<={_LONGEST},FALSE)"
    critical, rise = TEMPERATURE.in_words("critical_value"), DIFFERENCE.in_words("rise_value")
    limit = f'IF({_IS_STEEL},{critical},"a rise of "&{rise})'
    form.define(
        "timing",
        f'IF({is_timed},"reaches "&{limit}&" after "&{duration("seconds")},{late}&" "&{limit})',
    )
    steel = sentence(
        "{protected} steel, with a section factor of {factor},",
        protected='IF(layer_count>0,"the protected","the bare")',
        factor=SECTION.in_words("section_factor_value"),
    )
    cover = sentence(
        ", and the element is at {T} {unit} at a depth of {cover}",
        T=fixed("cover_temperature", 0),
        unit="temperature_unit",
        cover=LENGTH.in_words("cover_value"),
    )
    isotherm = TEMPERATURE.in_words("isotherm_value")
    lies = sentence(
        " The {T} isotherm lies {depth} deep.",
        T=isotherm,
        depth=LENGTH.in_words("isotherm_depth", 3),
    )
    beyond = sentence(
        " All of it is {side} than {T}.",
        side='IF(unexposed_temperature>isotherm_value,"hotter","cooler")',
        T=isotherm,
    )
    unplaced = f'IF(depth_si="none",{beyond}," The isotherm could not be placed.")'
    answer = sentence(
        "In the {fire} fire, from {Ti}, {subject} {timing}. After {t} min it is at {T} {unit}"
        "{cover}.{isotherm} This is a thermal calculation, not a fire rating.",
        fire="fire",
        Ti=TEMPERATURE.in_words("Ti_value"),
        subject=f'IF({_IS_STEEL},{steel},"the partition\'s unexposed face")',
        timing="timing",
        t=rounded("t_value"),
        T=fixed("unexposed_temperature", 0),
        unit="temperature_unit",
        cover=f'IF(has_cover,{cover},"")',
        isotherm=f'IF(has_isotherm,IF(ISNUMBER(depth_si),{lies},{unplaced}),"")',
    )
    longest = f"60*MAX(N(t_value),MIN(N(minutes),{_LONGEST}))"
    call = f'WALLT(layers_si,"back",{longest},{_FACES})'
    form.finish("ISNUMBER(unexposed_temperature)", answer, call)


def _history(page: Page, data: Page) -> None:
    back = f'=IF({_IS_STEEL},"Steel","Unexposed face")'
    cover = '=IF(has_cover,"At the cover","Halfway")'
    data.row("O4", ("t (s)", "t (min)", "Fire", "Exposed face", cover, back), "header")
    halfway = "SUM(layer_widths)*length_factor/2"
    data.row("R3", ("front", f"=IF(has_cover,cover_si,{halfway})", "back"))
    # Times crowd towards the start, where the fire changes fastest.
    data.fill_down("O5:O65", "=N(t_si)*({step}/60)^2", "0")
    data.fill_down("P5:P65", "=O{row}/60", "0.00")
    fire, body = 'WALLT({1,1,1,1},"front",O5:O65,Ti_si,fire_alone)', "WALLT(layers_si,R3:T3,O5:O65,"
    data.array("Q5:Q65", f"={TEMPERATURE.from_si(fire)}", "0.0")
    data.array("R5:T65", f"={TEMPERATURE.from_si(f'{body}{_FACES})')}", "0.0")
    curves = [Curve(f"={c}4", data, "P5:P65", f"{c}5:{c}65") for c in "RST"]
    curves.append(Curve("Fire", data, "P5:P65", "Q5:Q65", RED, "sysDot"))
    time = Axis("Time (min)", low=0)
    plot(page, "G21:M39", "Histories", time, TEMPERATURE_AXIS, curves)


TEMPLATE = Template(
    "a partition or a steel section in a standard fire",
    build,
    "{summary}",
    not_portable_because=NOT_PORTABLE,
    has_units=True,
    samples="layers member fire t cover section_factor critical",
)
