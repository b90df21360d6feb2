"""Reading surroundings in words, such as "oven at 180 °C" or "water 1 m/s, 0.5 m long"."""

import math
from functools import cache, lru_cache

from xlslab.calling.errors import show
from xlslab.calling.reading import Measure
from xlslab.calling.scanner import LABEL, NUMBER, REFUSED, Scan, Sense, Token, Vocabulary
from xlslab.conduction.exchange import ZERO_CELSIUS
from xlslab.describing.surroundings import EXAMPLE, FASTEST, SAME_TEMPERATURE, SIZES, Description
from xlslab.properties import units
from xlslab.properties.fluids import AIR, WATER
from xlslab.properties.materials import ROOM
from xlslab.properties.settings import MOVERS, STILL, Motion, Setting, setting_named, settings

_DIMENSIONS = ("convection", "length", "speed", "temperature", "ratio")
_LIMITS = {
    "temperature": (-ZERO_CELSIUS, 1e4),
    "speed": (0, FASTEST),
    "humidity": (0, 1),
    "wetness": (0, 1),
    "share": (1e-3, 1e3),
    "h": (0, math.inf),
} | dict.fromkeys(SIZES, (1e-9, 1e4))
_RECIPE_ROUNDING = 0.05  # of a temperature in °C: recipes pair 170 °C with 325 °F, which is 163
_FAN_ALLOWANCE = 12, 35  # K, by which a recipe lowers its temperature for a fan oven
_LIKELY_ANYWHERE = 10, 290  # °C, from a cool room to a hot oven
_TELLING = ("place", "fluid", "building", "mover", "way", "gas mark", "ratio", REFUSED)


@cache
def vocabulary() -> Vocabulary:
    places = [(name, Sense("place", row, row.yields)) for row in settings() for name in row.names]
    return Vocabulary("surroundings", _DIMENSIONS, EXAMPLE, places)


@lru_cache(maxsize=1000)
def is_description(text: str) -> bool:
    """Say whether text seems meant as surroundings, and not as the name of a curve."""
    scan = Scan(text, "", vocabulary())
    return bool(scan.find(*_TELLING) or any(x.meaning in SIZES for x in scan.find(LABEL)))


@lru_cache(maxsize=1000)
def describe(text: str, where: str) -> Description:
    """Read surroundings in words. `where` names their cell in messages."""
    scan = Scan(text, where, vocabulary())
    scan.check_words()
    if description := _as_scaled_number(scan):
        return description
    _pass_over_fan_setting(scan)
    setting, building = _setting(scan), scan.meaning_of("building")
    mover = _mover(scan)
    fluid = _fluid(scan, setting, building, mover)
    numbers, share = _labelled_numbers(scan)
    rounding = _read_temperature(scan, setting, numbers)
    for token in scan.take("speed"):
        _put(scan, numbers, "speed", token)
    motion = _motion(scan, setting, building, mover, fluid, numbers)
    _read_wetness(scan, fluid, numbers)
    way, is_of_face = scan.meaning_of("way"), bool(scan.take("facing"))
    is_flow = mover and mover.meaning in ("moving", "wind")
    is_level = is_of_face or ("wide" in numbers and not is_flow) or not numbers.get("speed")
    if setting and setting.given and numbers.keys() & SIZES:
        scan.refuse("its h takes no account of a size", f'"{setting.name}"')
    warmth = scan.take_one("warmth")
    low, high = map(float, warmth.meaning.split()) if warmth else (0, 0)
    scan.take("at")
    scan.finish()
    correlated = None if setting and setting.given else {"air": AIR, "water": WATER}[fluid]
    return Description(
        *(text, where, numbers, correlated, setting, building),
        facing=way if is_level else "",
        flows_vertically=bool(way) and not is_level,
        motion=motion,
        has_usual_size=bool(setting or (mover and mover.meaning != "still")),
        share=share,
        warmth=(warmth.text, low, high) if warmth else None,
        rounding=rounding,
        doubts=tuple(scan.doubts),
    )


def _as_scaled_number(scan: Scan) -> Description | None:
    """Read a number for h with its share, as in "25, h 120%"."""
    tokens = scan.find(NUMBER, "convection", *_TELLING)
    if {token.kind for token in tokens[1:]} != {"ratio"} or tokens[0].kind in _TELLING:
        return None
    first = scan.use(tokens[0])
    numbers, share = _labelled_numbers(scan)
    _put(scan, numbers, "h", first)
    numbers["h"] = Measure(first.meaning) if first.unit else first.meaning
    scan.finish()
    return Description(scan.text, scan.where, numbers, fluid=None, share=share)


def _pass_over_fan_setting(scan: Scan) -> None:
    """Take the plain oven from a recipe that gives both, as in "200C/180C fan/gas 6"."""
    temperatures = scan.find("temperature")
    plain = max(temperatures, key=lambda token: token.meaning, default=None)
    oven, places = setting_named("oven"), scan.find("place")
    if not plain or plain.meaning < oven.likely[0] or any(x.meaning.motion.speed for x in places):
        return
    low, high = _FAN_ALLOWANCE
    lowered = [token for token in temperatures if low < plain.meaning - token.meaning < high]
    for fan in scan.find("mover"):
        if fan.meaning == "fan" and {scan.beside(fan, -1), scan.beside(fan, 1)} & {*lowered}:
            for token in lowered:
                scan.use(token)
            # The fan still shows that it is an oven, if no other word does.
            fan.kind, fan.meaning, fan.text, fan.is_used = "place", oven, "oven", bool(places)
            both = f'"oven at {plain.text}" or "fan oven at {lowered[0].text}"'
            scan.doubt(f"the oven with no fan is taken; write {both}")


def _setting(scan: Scan) -> Setting | None:
    if not (tokens := scan.take("place")):
        return setting_named("oven") if scan.find("gas mark") else None
    first, *others = tokens
    for other in others:
        if other.meaning is not first.meaning:
            scan.refuse(f'"{other.text}" is a second place', '"oven at 180 °C"')
    # A place is called by the name that was typed.
    return first.meaning._replace(names=[first.text.casefold()])


def _mover(scan: Scan) -> Token | None:
    """Find the word that best says how the fluid moves: "fan" in "fan blowing"."""
    tokens = scan.find("mover")
    if still := next((token for token in tokens if token.meaning == "still"), None):
        for token in scan.take("mover"):
            if token.meaning != "still":
                scan.doubt(f'"{token.text}" contradicts "{still.text}", and has no effect')
        return still
    if any(token.meaning in MOVERS for token in tokens):
        for token in tokens:
            token.is_used = token.meaning in ("moving", "circulating")
    return scan.take_one("mover")


def _fluid(scan: Scan, setting: Setting | None, building: str, mover: Token | None) -> str:
    """Find the one fluid that all the words agree on."""
    claims = [(setting.name, setting.fluid)] if setting else []
    claims += [(building, "air")] if building else []
    claims += [(token.text, token.meaning) for token in scan.take("fluid")]
    if mover and mover.meaning in MOVERS and not (setting and setting.given):
        claims.append((mover.text, MOVERS[mover.meaning][0]))
    if not claims and mover and mover.meaning == "circulating":
        return "water"
    if not claims:
        scan.refuse('it names no fluid or place, such as "air", "water", "oven" or "indoors"')
    for word, fluid in claims:
        if fluid != claims[0][1]:
            scan.refuse(f'"{word}" contradicts "{claims[0][0]}"')
    if building and setting and setting.usual != ROOM:
        scan.doubt(
            f'"{building}" gives the air of a building, not of "{setting.name}"; leave one out'
        )
    return claims[0][1]


def _motion(
    scan: Scan,
    setting: Setting | None,
    building: str,
    mover: Token | None,
    fluid: str,
    numbers: dict[str, float],
) -> Motion:
    """Find the speed that the fluid has if none was typed."""
    if setting and setting.given:
        if numbers.get("speed"):
            scan.refuse("its h takes no account of a speed", f'"{setting.name}"')
        if mover:
            scan.doubt(f'"{mover.text}" has no effect, as its h takes no account of a speed')
        return setting.motion
    own = MOVERS["wind"][1] if building == "outdoors" else setting.motion if setting else None
    if not mover:
        if not (own or building or "speed" in numbers):
            both = f'"still {fluid}" or "{fluid} 1 m/s"'
            scan.refuse('it has no speed, and does not say "still"', both)
        return own or STILL[fluid]
    if mover.meaning == "still":
        if numbers.get("speed"):
            scan.refuse(f'"{mover.text}" contradicts its speed')
        return own if own and not own.speed else STILL[fluid]
    usual = "stirred" if fluid == "water" else "wind" if building == "outdoors" else "fan"
    motion = MOVERS.get(mover.meaning, MOVERS[usual])[1]
    return max(motion, setting.motion) if setting else motion


def _labelled_numbers(scan: Scan) -> tuple[dict[str, float], float | None]:
    """Read the sizes, the humidity and the wetness, and apart from them any share of h."""
    numbers: dict[str, float] = {}
    shares = []
    for meanings, kind in ((SIZES, "length"), (("humidity", "share"), "ratio")):
        labels = [label for label in scan.find(LABEL) if label.meaning in meanings]
        amounts = [x for x in scan.find(kind) if not _is_wetness(scan, x)]
        if labels and not amounts:
            unit = "%" if kind == "ratio" else units.choices(kind)
            scan.refuse(f'"{labels[0].text}" needs an amount beside it, in {unit}')
        for label, token in scan.labelled(labels, amounts).items():
            _put(scan, numbers, label.meaning, token)
            shares += [numbers.pop("share")] if label.meaning == "share" else []
    for token in scan.find(NUMBER, "ratio"):
        if _is_wetness(scan, token):
            scan.use(scan.beside(token, -1))
            _put(scan, numbers, "wetness", token)
    for token in scan.find("length"):
        scan.refuse(f'"{token.text}" needs "high", "long" or "wide" after it')
    for token in scan.find("ratio"):
        scan.refuse(f'"{token.text}" does not say of what', '"80% humidity" or "h 120%"')
    return numbers, math.prod(shares) if shares else None


def _is_wetness(scan: Scan, token: Token) -> bool:
    return (before := scan.beside(token, -1)).kind == LABEL and before.meaning == "wetness"


def _read_temperature(scan: Scan, setting: Setting | None, numbers: dict[str, float]) -> float:
    """Read it in one scale or in several, and give how far in K it may have been rounded."""
    for token in scan.find(NUMBER):
        _read_bare_temperature(scan, token, setting)
    marks = scan.take("gas mark")
    for mark in marks:
        mark.meaning = units.FAHRENHEIT.to_si(float(mark.meaning))
    if not (tokens := [*scan.take("temperature"), *marks]):
        return SAME_TEMPERATURE
    first, *others = tokens
    _put(scan, numbers, "temperature", first)
    rounding = max(_RECIPE_ROUNDING * abs(first.meaning), SAME_TEMPERATURE)
    for other in others:
        if abs(other.meaning - first.meaning) > (rounding if other.unit != first.unit else 0):
            scan.refuse(f'"{other.text}" contradicts "{first.text}"', '"fan oven at 180 °C"')
    return rounding if others or marks else SAME_TEMPERATURE


def _read_bare_temperature(scan: Scan, token: Token, setting: Setting | None) -> None:
    """Take "at 225" or "225 degrees" in °C, with a doubt where °F is likely too."""
    typed, after = show(token.meaning), scan.beside(token, 1)
    if after.kind == "degrees":
        scan.use(after)
    elif scan.beside(token, -1).kind != "at":
        if not setting:
            scan.refuse(f'"{token.text}" needs a unit of speed or of temperature')
        both = " or ".join(f'"{setting.name} at {typed} °{scale}"' for scale in "FC")
        scan.refuse(f'"{token.text}" needs its unit', both)
    low, high = setting.likely if setting else _LIKELY_ANYWHERE
    if low <= units.FAHRENHEIT.to_si(token.meaning) <= high:
        scan.doubt(f'{typed} is taken as °C; write "{typed} °C" or "{typed} °F"')
    token.kind, token.unit = "temperature", units.UNITS["temperature"][0]


def _read_wetness(scan: Scan, fluid: str, numbers: dict[str, float]) -> None:
    for token in scan.take("wetness"):
        following = scan.beside(token, 1)
        if following.meaning == "air" and following.start <= token.end + 1:
            both = '"still air, 0% humidity" for the air, or "still air, dry"'
            scan.refuse('"wet" and "dry" could mean the air or the surface', both)
        token.meaning = float(token.meaning)
        _put(scan, numbers, "wetness", token)
    if fluid != "air" and numbers.keys() & {"humidity", "wetness"}:
        if numbers.get("wetness") != 0:
            example = '"room, wet, 80% humidity"'
            scan.refuse("only air has a humidity, or dries a wet surface", example)
        scan.doubt("nothing evaporates, so its words for moisture have no effect")


def _put(scan: Scan, numbers: dict[str, float], key: str, token: Token) -> None:
    """Use an amount, which must be possible and must agree with any other of its kind."""
    low, high = _LIMITS[key]
    if not low <= scan.use(token).meaning <= high:
        scan.refuse(f'"{token.text}" is not a possible {"length" if key in SIZES else key} here')
    if numbers.setdefault(key, token.meaning) != token.meaning:
        scan.refuse(f'"{token.text}" contradicts what comes before it')
