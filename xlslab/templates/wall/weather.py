"""A weather file at the front: its sun, sky and wind on that face, and the year by month.

The sun on the face is DNI·max(cos i, 0) + DHI·F + 0.2 GHI·(1 − F), where F = (1 + cos tilt)/2. The
face sees the share F of the sky, and ground at the air's temperature.

Files differ in the time to which their sunshine applies, so the reader finds the time at which
GHI = DNI·cos z + DHI holds best. The sun's place is from the `fluids` package. The sky is at
(IR/σ)^¼. If the file has no IR, that follows from the dew point and the cloud, by Clark and Allen's
formula (second-hand), or else the sky is 11 K below the air (from memory).
"""

import datetime
from typing import NamedTuple

import numpy as np

from xlslab.conduction.exchange import ZERO_CELSIUS
from xlslab.loggers.weather import Weather
from xlslab.templates.parts.form import Form
from xlslab.templates.parts.page import Page
from xlslab.templates.parts.plots import Axis, Curve, plot
from xlslab.templates.parts.quantities import SEASONAL, TEMPERATURE, TEMPERATURE_AXIS
from xlslab.templates.parts.rules import UNIT_INTERVAL, Rule
from xlslab.templates.parts.words import fixed, sentence
from xlslab.templates.wall.curves import Drive
from xlslab.templates.wall.inputs import REST

INPUTS = ("facing", "tilt", "absorptance")

_POINTS = ("north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest")
_TILT = Rule("a number from 0 (a flat roof) to 180", "AND(ISNUMBER({0}),{0}>=0,{0}<=180)")
_ALBEDO = 0.2
_EMISSIVITY = 0.9
_ROOM = (20, 7.7)
_FIRST = 5  # the row of the first reading
_SKY_VIEW = "(1+COS(RADIANS(N(tilt))))/2"


class Month(NamedTuple):
    name: str
    first: int
    last: int
    """Its rows on the Weather sheet. A row ends the step that it stands for."""


def drive(weather: Weather) -> Drive:
    """The sun has a clock of its own, as it applies at another time than its row's."""
    curves: dict[str, list[float] | str] = {
        "time (s)": weather.times.tolist(),
        "outside (°C)": weather.air.round(3).tolist(),
        "wind (W/m²K)": (4 + 4 * weather.wind).round(3).tolist(),  # ISO 6946
        "sky (°C)": f"=({_radiant(weather)})^0.25-{ZERO_CELSIUS}",
        "time [s]": (weather.times + weather.sun_delay).tolist(),
        "sun (W/m²)": "=N(absorptance)*" + _column("H", weather),
    }
    front = ("outside", "wind", "sun", _EMISSIVITY, "sky")
    return Drive(curves, front, "steady", float(weather.times[-1]) / 3600, _ROOM, target=None)


def at_the_back(weather: Weather) -> str:
    """The call for the inside surface's temperature at every row."""
    return f'WALLT(layers_si,"back",{_column("B", weather, "Curves!")},{REST})'


def add_inputs(form: Form, weather: Weather) -> None:
    fields = [
        form.input(
            "Facing, or ° from north", "facing", "south", Rule.one_of(_POINTS, or_another=True)
        ),
        form.input("Tilt, 0 for a flat roof", "tilt", 90, _TILT),
        form.input("Absorptance, of sunshine", "absorptance", 0.6, UNIT_INTERVAL),
    ]
    form.page.fields("H20", "The front, in the weather", fields, span=2)
    word = 'SUBSTITUTE(SUBSTITUTE(facing,"-","")," ","")'
    letters = ["".join(part[0] for part in (point[:5], point[5:]) if part) for point in _POINTS]
    form.define("facing_word", word)
    word = "facing_word"
    bearing = "+".join(
        f'{360 + 45 * n}*OR({word}="{point}",{word}="{short}")'
        for n, (point, short) in enumerate(zip(_POINTS, letters, strict=True))
    )
    form.define("bearing", f"IF(ISNUMBER(facing),facing+720,{bearing})")
    form.refuse("bearing<360", '"Facing, "&facing&", must be such as south, SW or 225"')
    form.refuse('shape<>"slab"', '"weather needs a plane wall; choose the shape slab"')
    hours = f"Curves!B{_FIRST + weather.times.size - 1}/3600"
    is_moved = f"IF(ISNUMBER(t_value),ABS(t_value-{hours})>0.001,TRUE)"
    form.refuse(is_moved, f'"t must stay at the end of the weather, "&ROUND({hours},3)&" h"')


def add_year(form: Form, data: Page, weather: Weather) -> str:
    """The sheets Year and Weather. The result is a formula for the year in words."""
    months = _months(weather)
    subtitle = "Heat is through each unit of the inside surface, which is the back."
    page = Page(form.page.workbook, "Year", "The year by month", subtitle, columns=7, width=15)
    _readings(form, data, weather)
    heats = map(
        SEASONAL.heading, ("Heat into the room", "Heat out of the room", "Sun on the front")
    )
    extremes = map(TEMPERATURE.heading, ("Hottest inside surface", "Coldest inside surface"))
    page.row("B4", ("Month", *heats, *extremes, "Number"), "header")
    page.sheet.row_dimensions[4].height = 48
    step = float(np.median(np.diff(weather.times)))
    for row, month in enumerate(months, 5):
        sun, T, heat = (f"Weather!{c}{month.first}:{c}{month.last}" for c in "HIJ")
        amounts = f'SUMIF({heat},">0")', f'-SUMIF({heat},"<0")', f"SUM({sun})*{step:g}"
        cells = [*map(SEASONAL.from_si, amounts), f"MAX({T})", f"MIN({T})"]
        is_known = "COUNT(Weather!$I$6:$J$6)=2"
        page.put(f"B{row}", month.name)
        page.row(f"C{row}", (f'=IF({is_known},{cell},"–")' for cell in cells), digits="#,##0.00")
        page.put(f"H{row}", row - 4)
    last = 4 + len(months)
    page.name("months", f"B4:G{last}")
    page.put(f"B{last + 1}", "In all", "answer")
    names = ("year_heat_in", "year_heat_out", "year_sun", "year_hottest", "year_coldest")
    for column, name, total in zip("CDEFG", names, ("SUM",) * 3 + ("MAX", "MIN"), strict=True):
        formula = f'=IF(ISNUMBER({column}5),{total}({column}5:{column}{last}),"–")'
        page.put(f"{column}{last + 1}", formula, "answer", "#,##0.00", name)

    def curves(columns: str) -> list[Curve]:
        style = "solid" if len(months) > 1 else "points"
        return [Curve(f"={c}4", page, f"H5:H{last}", f"{c}5:{c}{last}", "", style) for c in columns]

    month_axis = Axis("Month, from the first in the file", low=1, high=max(len(months), 2))
    heat_axis, T_axis = Axis("Heat", SEASONAL.unit, low=0), TEMPERATURE_AXIS
    plot(form.page, "B32:F51", "Heat by month", month_axis, heat_axis, curves("CD"))
    plot(form.page, "G32:O51", "The inside surface by month", month_axis, T_axis, curves("FG"))
    return sentence(
        "Through this weather, {out} leaves the room and {into} enters it. The inside surface lies "
        "between {coldest} and {hottest} {unit}. The front faces {facing} at a tilt of {tilt}°, "
        "and absorbs {absorptance} of its {sun} of sun.",
        out=SEASONAL.in_words("year_heat_out", 3),
        into=SEASONAL.in_words("year_heat_in", 3),
        coldest=fixed("year_coldest", 1),
        hottest=fixed("year_hottest", 1),
        unit="temperature_unit",
        sun=SEASONAL.in_words("year_sun"),
        **{name: name for name in INPUTS},
    )


def _readings(form: Form, data: Page, weather: Weather) -> None:
    subtitle = "From the file, on the rows of the Curves sheet. The last five columns are results."
    page = Page(form.page.workbook, "Weather", "Weather", subtitle, columns=11, width=14)
    beam = (f"Beam {way} (W/m²)" for way in ("east", "north", "up"))
    given = ("Sky (°C)", *beam, "Diffuse (W/m²)", "Global (W/m²)")
    results = ("On the front (W/m²)", TEMPERATURE.heading("Back"), "Into the room (J/m²)")
    page.row("B4", (*given, *results), "header")
    page.sheet.row_dimensions[4].height = 32
    values = np.column_stack([weather.sky, weather.beam, weather.diffuse, weather.horizontal])
    for letter, column in zip("BCDEFG", values.round(2).T.tolist(), strict=True):
        page.numbers(f"{letter}{_FIRST}", column)
    east, north, up, diffuse, horizontal = (_column(c, weather) for c in "CDEFG")
    tilt, bearing = "RADIANS(N(tilt))", "RADIANS(bearing)"
    direct = f"(({east}*SIN({bearing})+{north}*COS({bearing}))*SIN({tilt})+{up}*COS({tilt}))"
    rest = f"{diffuse}*{_SKY_VIEW}+{_ALBEDO}*{horizontal}*(1-{_SKY_VIEW})"
    page.array(_column("H", weather, ""), f"=IF({direct}>0,{direct},0)+{rest}", "0.0")
    last = _FIRST + weather.times.size - 1
    page.array(_column("I", weather, ""), f"={TEMPERATURE.from_si(at_the_back(weather))}", "0.00")
    times = _column("B", weather, "Curves!")
    page.array(f"K{_FIRST}:L{last}", f'=WALLHEAT(layers_si,{{"back","front"}},{times},{REST})', "0")
    page.row("K4", ("Out at the back (J/m²)", "In at the front (J/m²)"), "header")
    data.column("E38", (f"=Weather!L{last}", f"=Weather!K{last}"), "0")
    data.put("E46", f"=MAX({_column('I', weather)})", digits="0.00")
    front = TEMPERATURE.from_si(at_the_back(weather).replace('"back"', '"front"'))
    data.array("E47", f"=MAX({front},E46)", "0.00")  # with no source, the peak is on a face
    page.array(f"J{_FIRST + 1}:J{last}", f"=K{_FIRST + 1}:K{last}-K{_FIRST}:K{last - 1}", "0")
    page.sheet.freeze_panes = "A5"


def _radiant(weather: Weather) -> str:
    """The fourth power of what the front sees: the sky, and ground at the air's temperature."""
    sky, air = _column("B", weather), _column("C", weather, "Curves!")
    return f"{_SKY_VIEW}*({sky}+{ZERO_CELSIUS})^4+(1-{_SKY_VIEW})*({air}+{ZERO_CELSIUS})^4"


def _column(letter: str, weather: Weather, sheet: str = "Weather!") -> str:
    return f"{sheet}{letter}{_FIRST}:{letter}{_FIRST + weather.times.size - 1}"


def _months(weather: Weather) -> list[Month]:
    # Midnight on the first ends the month before, unless it starts the file.
    ends = np.datetime64(weather.start) + np.maximum(weather.times - 1, 0).astype("m8[s]")
    months, firsts = np.unique(ends.astype("M8[M]"), return_index=True)
    lasts = [*firsts[1:] - 1, ends.size - 1]
    return [
        Month(f"{month:%B}", _FIRST + int(first), _FIRST + int(last))
        for month, first, last in zip(months.astype(datetime.date), firsts, lasts, strict=True)
    ]
