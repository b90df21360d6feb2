"""The yellow cells: the thing, its stages and the question, and further down the rarer ones."""

from xlslab.properties.tables import table
from xlslab.templates.parts.form import Form, Unless, if_sound
from xlslab.templates.parts.materials import ANY_MATERIAL
from xlslab.templates.parts.page import Page, block, shifted
from xlslab.templates.parts.quantities import (
    DIFFERENCE,
    LENGTH,
    MINUTES,
    POWER,
    SECONDS,
    TEMPERATURE,
)
from xlslab.templates.parts.rules import NUMBER, NUMBER_OR_WORDS, POSITIVE, UNIT_INTERVAL, Rule
from xlslab.templates.parts.surroundings import FLUIDS, ask_surroundings
from xlslab.templates.parts.things import PLACES, THINGS, directed
from xlslab.templates.parts.words import has_word

STAGES = 5
IS_PLANE = 'OR(shape="slab",shape="insulated")'

_SHAPES = ("slab", "insulated", "cylinder", "sphere")
_INSIDES = ("automatic", "one temperature", "conduction")


def add(form: Form, data: Page) -> None:
    _thing(form)
    _stages(form, data)
    fields = [
        form.input("Target, at the core", "target", 5, NUMBER_OR_WORDS, TEMPERATURE, optional=True),
        form.input("A time, t, for its temperature", "t", None, POSITIVE, MINUTES),
    ]
    form.page.fields("B20", "Your question", fields, wide=2)
    _endless_shape(form)
    _dose(form, data)


def _thing(form: Form) -> None:
    ask, things = form.input, Rule.one_of(THINGS, or_another=True)
    wraps = Rule.one_of(("foil", "50 mm mineral wool"), or_another=True)
    fields = [
        form.units(),
        ask("Material", "material", "Cola", ANY_MATERIAL),
        ask("Thing, its shape and size", "thing", THINGS[0], things, optional=True),
        ask("Wrap", "wrap", None, wraps),
        ask("Initial temperature, Ti", "Ti", 22, NUMBER, TEMPERATURE),
    ]
    form.page.fields("B5", "Your thing", fields, wide=2)
    fields = [
        ask("Power, made inside it", "power", None, NUMBER, POWER),
        ask("Emissivity, blank for a usual one", "emissivity", None, UNIT_INTERVAL),
        ask("Inside", "inside", "automatic", Rule.one_of(_INSIDES)),
    ]
    form.page.fields("B24", "More about it, if you need that", fields, wide=2)


def _endless_shape(form: Form) -> None:
    ask = form.input
    has_thing = Unless('thing<>""', "thing describes it")
    is_sized = has_word("surroundings", "high", "tall", "long", "wide")
    has_no_use = f'OR(thing<>"",NOT({IS_PLANE}),ISNUMBER(surroundings_value),{is_sized})'
    unsized = Unless(has_no_use, "it is for a slab whose surroundings give no size")
    fields = [
        ask("Shape", "shape", "cylinder", Rule.one_of(_SHAPES), unless=has_thing),
        ask("Size, the thickness or the diameter", "size", 66, POSITIVE, LENGTH, unless=has_thing),
        ask("A slab's height, or length", "length", 150, POSITIVE, LENGTH, unless=unsized),
    ]
    form.page.fields("H58", "An endless shape, if thing is blank", fields, span=4)
    # Half of a slab whose faces both look one way lies on a board. Whole numbers of nm read the
    # same in every language.
    form.define("is_halved", f'AND(thing="",shape="slab",{has_word("surroundings", "facing")})')
    size, board = 'ROUND(N(size_si)*1E9/(1+is_halved),0)&"e-9 m"', 'OR(is_halved,shape="insulated")'
    shape = f'IF({IS_PLANE},"slab",shape)&" "&{size}&IF({board},", on a board","")'
    stirring = 'IF(inside="conduction",", unstirred",IF(inside="automatic","",", stirred"))'
    form.define("thing_used", f'IF(thing="",{shape},thing)&{stirring}')
    form.define("wrap_used", 'wrap&""')
    form.define("emissivity_used", 'IF(emissivity="","",emissivity)')
    form.doubt(
        "is_halved",
        '"Both faces are taken as facing that way; for a slab that lies on something, choose '
        'the shape insulated"',
    )


def _stages(form: Form, data: Page) -> None:
    """The first stage's cells are `surroundings` and `Tinf`. The others end in their number."""
    page, ask = form.page, form.input
    page.put("B12:F12", "Where it goes: one stage ends, and the next begins", "heading")
    headings = zip(
        ("Tinf", "for", "until", "power"), (TEMPERATURE, MINUTES, TEMPERATURE, POWER), strict=True
    )
    page.headings("B13", ["surroundings, or h", *(unit.heading(key) for key, unit in headings)])
    side = f'IF({has_word("surroundings", "facing")},"wide","high")'
    extent = f'IF(length_ignored="",", "&ROUND(length_si*1E6,0)&" um "&{side},"")'
    form.define("described", f"IF(ISNUMBER(surroundings_si),surroundings_si,surroundings&{extent})")
    rows = []
    for n in range(1, STAGES + 1):
        own, of = f"_{n}" * (n > 1), f" of stage {n}" * (n > 1)
        choices = (*PLACES, *FLUIDS, "repeat")
        fields = [
            ask_surroundings(
                form, f"surroundings{own}", None if own else FLUIDS[0], choices, f"Surroundings{of}"
            ),
            ask(
                f"Tinf{of}", f"Tinf{own}", None if own else -18, NUMBER, TEMPERATURE, optional=True
            ),
            ask(f"The time of stage {n}", f"for_{n}", None, POSITIVE, MINUTES),
            ask(f"The end of stage {n}", f"until_{n}", None, NUMBER_OR_WORDS, TEMPERATURE),
            ask(f"The power of stage {n}", f"power_{n}", None, NUMBER, POWER),
        ]
        for column, field in enumerate(fields):
            assert field.rule
            page.input(shifted("B13", n, column), field.value, field.rule, field.name)
        names = [f"{field.name}_si" for field in fields]
        rows.append([names[0] if own else "described", *names[1:3], directed(names[3]), names[4]])
    page.name("stages", block("B13", STAGES + 1, 5))
    form.define("is_staged", 'surroundings_2<>""')
    data.row("B4", (if_sound('"surroundings"'), "Tinf", "for", "until", "power"), "header")
    for row, cells in enumerate(rows, 5):
        data.row(f"B{row}", (f"={cell}" for cell in cells))
    data.name("stages_si", block("B4", STAGES + 1, 5))
    data.widths(B=24)


def _dose(form: Form, data: Page) -> None:
    ask, microbes = form.input, table("microbes")
    no_dose = Unless('log_reductions=""', "it goes with log_reductions")
    listed = Unless(
        'OR(log_reductions="",microbe<>"")', "it goes with log_reductions and no microbe"
    )
    names = Rule.one_of(row["name"] for row in microbes)
    fields = [
        ask("Log reductions, not a safety approval", "log_reductions", None, POSITIVE),
        ask("Microbe", "microbe", None, names, unless=no_dose),
        ask(
            "The microbe's D, if none is chosen",
            "D_value",
            None,
            POSITIVE,
            SECONDS,
            needed=True,
            unless=listed,
        ),
        ask("D's temperature, Tref", "Tref", None, NUMBER, TEMPERATURE, needed=True, unless=listed),
        ask("The microbe's z", "z_value", None, POSITIVE, DIFFERENCE, needed=True, unless=listed),
    ]
    form.page.fields("B52", "To pasteurise", fields, wide=2)
    page = Page(
        data.workbook, "Microbes", "Published D and z", "They vary with the food.", columns=5
    )
    page.widths(B=26, F=110)
    page.row("B4", ("Microbe", "Tref (°C)", "z (K)", "D (s)", "Source"), "prose header")
    for row, (name, *numbers, source) in enumerate(map(dict.values, microbes), 5):
        page.row(f"B{row}", (name, *map(float, numbers), source), "prose")
    page.name("microbe_table", block("B5", len(microbes), 4))
    data.row("B15", ("Tref", "z", "D"), "header")
    for column, name in enumerate(("Tref", "z_value", "D_value")):
        chosen = f'IFERROR(VLOOKUP(microbe,microbe_table,{column + 2},FALSE),"")'
        data.put(shifted("B16", 0, column), f'=IF(microbe="",{name}_si,{chosen})')
    data.name("dose_rule", "B16:D16")
