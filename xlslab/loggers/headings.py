"""What a column's heading says about its unit and its meaning."""

import re

from xlslab.properties import units
from xlslab.properties.tables import table

_BRACKETS = re.compile(r"\(([^()]*)\)|\[([^][]*)\]")
_DEGREES = re.compile(
    r"(?:[^\x00-\x7f]|[*'?]|deg(?:rees?)?[ ._]*|\b(?-i:o(?=[CF])))[ ]?([CF])(?![a-z])"
    r"|(celsius|centigrade|fahrenheit|kelvin|℃|℉)",
    re.IGNORECASE,
)
_PARTS_OF_A_DEGREE = re.compile(
    r"""(?<![±\d.,]) (?<![±-][ ]) (?<!/-)
    (?: (0[.,]0{0,2}1 | 1/10{1,3} | tenths | hundredths) (?:[ ]of(?:[ ]a)?)?
        [ ]? (?:°|deg|grad|[CFK]\b)
      | \b (m|milli) -? (?:°|deg)
      | (?:°[CF]|deg\w*[ ]?[CF]) \)? [ ]? [x×*/] [ ]? (10{1,3})\b )""",
    re.VERBOSE | re.IGNORECASE,
)
_OTHER_UNITS = re.compile(
    r"[mµuk]?[VAW]|k?Ω|k?ohms?|%\s*r?h?|rh|[hkm]?pa|m?bar|psi|hz|counts?|k?g|lux|ppm|m/s|rpm|raw",
    re.IGNORECASE,
)
_NOTATIONS = re.compile(r"[hms]+(:[ms]+)+|[dmy]+/[dm]+/[dy]+")
_TEMPERATURE_WORD = re.compile(
    r"^temp|temp$|temperat|^(t|tc|t(max|min|avg|mean|dry|air|amb|out|dew|wet|obs)|(dry)?bulb)$"
)
_WORDS = {row["meaning"]: {*row["words"].split()} for row in table("headings")}
_TIME = _WORDS["time"] - {"t"}  # T1, t_core and SoilT are temperatures
_PARTS = [row["meaning"] for row in table("headings") if row["kind"] == "part"]
_AMOUNTS = units.UNITS.keys() - {"time"}
_CALENDAR = ("week", "month", "year")  # in a log these head a part of the date, and are no unit
_DIMENSIONS = ("temperature", "time", "flux", "convection", "generation")


def words(heading: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).casefold())


def bare(heading: str) -> str:
    """Leave out what is in brackets."""
    return " ".join(_BRACKETS.sub(" ", heading).split())


def says(heading: str, *meanings: str) -> bool:
    """Whether a heading has any word that headings.csv lists under these meanings."""
    listed = "|".join(word for meaning in meanings for word in _WORDS[meaning])
    pattern = listed.replace("*", r"\w*").replace("_", " ")
    return bool(re.search(rf"\b(?:{pattern})\b", " ".join(words(heading))))


def symbol(text: str) -> str | None:
    """A text that is only a unit, in the spelling of `units` where that knows it."""
    text = text.strip("()[] ")
    if match := _DEGREES.fullmatch(text.lstrip("Ââ")):
        text = match[1] or match[2]
    for dimension in _DIMENSIONS:
        if text and (unit := units.find(text, dimension)) and unit.symbol not in _CALENDAR:
            return unit.symbol
    return text if _OTHER_UNITS.fullmatch(text) or _NOTATIONS.fullmatch(text) else None


def unit_in(heading: str) -> str | None:
    bracketed = [_in_brackets(heading, "".join(texts)) for texts in _BRACKETS.findall(heading)]
    return next(filter(None, [*bracketed, *scales_in(heading)]), None) or _at_the_end(heading)


def _in_brackets(heading: str, text: str) -> str | None:
    found, name = symbol(text) or next(iter(scales_in(text)), None), bare(heading).casefold()
    # G(h) is on the horizontal, and T(min) the least temperature.
    is_stray = name not in ("", "t") and (len(name) < 3 or is_temperature(heading))
    if found and not (is_stray and dimension(found) == "time"):
        return found
    return text if text.strip() and _is_strange_unit(heading, text) else None


def _is_strange_unit(heading: str, text: str) -> bool:
    """A unit that is unknown, or was decoded wrongly, must not pass for no unit."""
    if is_time(heading) or re.fullmatch(r"\S*/\S*", text) or (len(text) < 4 and not text.isascii()):
        return True
    is_listed = text != "in" and any(units.find(text, kind) for kind in _AMOUNTS)
    return is_listed and not is_temperature(heading)


def _at_the_end(heading: str) -> str | None:
    """The unit of "tempF", "T / K", "time, s", "time_ms" or "Temp C"."""
    name = bare(heading)
    if match := re.fullmatch("te?mp([cfk])", "".join(words(name)[-1:])):
        return symbol(match[1].upper())
    tail = units.split_heading(name)[1] or name.rpartition(",")[2]
    if tail != name and (found := symbol(tail)):
        return None if dimension(found) == "time" and is_temperature(heading) else found
    return _last_word_as_unit(name)


def _last_word_as_unit(name: str) -> str | None:
    *others, last = words(name) or [""]
    if dimension(found := symbol(last)) == "time":
        is_timed = _TIME & {*others} or name.startswith(("t_", "t "))
        return found if is_timed or (len(last) > 1 and not others) else None
    is_scale = last in "cfk" and name[-1:].isalpha() and others[-1:] != ["type"]
    return found if is_scale and is_temperature(" ".join(others)) else None


def scales_in(text: str) -> list[str | None]:
    """Each scale of temperature that a text names."""
    return [symbol(match[1] or match[2]) for match in _DEGREES.finditer(text)]


def is_statistic(text: str) -> bool:
    """Whether a word under a heading says how the readings were taken, as "Min" does."""
    return text.casefold() in _WORDS["statistics"]


def split_step(unit: str) -> tuple[float, str]:
    """A unit may have a factor before it, as "0.5 s" and "0.1 °C" have."""
    match = re.fullmatch(r"(\d*\.?\d+) (.+)", unit)
    return (float(match[1]), match[2]) if match else (1, unit)


def part_of_a_degree(text: str) -> float | None:
    """0.1 for "tenths of °C", "0.1 °C" or "°C x10", and likewise for finer parts."""
    if not (match := _PARTS_OF_A_DEGREE.search(text)):
        return None
    said = next(filter(None, match.groups())).casefold()
    return 0.1 ** {"tenths": 1, "hundredths": 2, "m": 3, "milli": 3}.get(said, said.count("0"))


def dimension(unit: str | None) -> str | None:
    return next((d for d in _DIMENSIONS if unit and units.find(split_step(unit)[1], d)), None)


def may_hide_a_unit(heading: str) -> bool:
    """As "probe F" does, which may be the sixth probe."""
    return bool(re.search(r"(?<![Tt]ype)(?:[ _-]|[a-z\d])[FK]$", heading))


def is_time(heading: str) -> bool:
    own = words(name := bare(heading))
    return bool(_TIME & {*own} or re.fullmatch(r"t\W*", name) or own == ["x", "value"])


def is_temperature(heading: str) -> bool:
    return any(_TEMPERATURE_WORD.search(word) for word in {*words(heading)} - _TIME)


def is_another_quantity(heading: str) -> bool:
    is_irradiance = bool(re.fullmatch(r"(?:G[bdr]?|IR)\([hin]\)", heading))
    return is_irradiance or (says(bare(heading), "other quantity") and not is_temperature(heading))


def is_index(heading: str) -> bool:
    return {*words(heading)} - {"number"} <= _WORDS["index"]


def outdoor_rank(heading: str) -> int:
    """Above 0 if a heading speaks of the outside air, and below 0 if of another temperature."""
    points = {"outdoors": 2, "air": 1, "derived": -1, "not outdoors": -2}
    return sum(point for meaning, point in points.items() if says(bare(heading), meaning))


def part(heading: str) -> str:
    """Which part of a date or time the column holds, if that is all that its heading says."""
    own = [word for word in words(bare(heading)) if word not in ("of", "local", "the")]
    own = [word for word in own if word not in _WORDS["zone"]] or own
    if own in (["day", "year"], ["julian", "day"]):
        return "ordinal"
    return next((part for part in _PARTS if " ".join(own) in _WORDS[part]), "")
