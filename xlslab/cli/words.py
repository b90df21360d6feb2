"""What `xlslab words` prints: each word that is known, and what it is taken as."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from xlslab.calling.prose import amount, celsius, length
from xlslab.calling.scanner import DOUBTED, REFUSED, key_of
from xlslab.calling.spelling import slips
from xlslab.cli.manual import WIDTH, item
from xlslab.problems import Problem
from xlslab.properties.names import named
from xlslab.properties.settings import Setting, settings
from xlslab.properties.tables import words_of
from xlslab.things.forms import Form, Wall, forms, walls
from xlslab.things.wraps import Wrap, wraps

_HABITS = {
    "long": "longer than it is wide",
    "flat": "lying flat",
    "thin": "flat, and on its edge only if its thickness is not last",
    "cubic": "with equal sides",
    "oval": "of the same volume",
}
_TOPS = {
    "open": "open",
    "closed": "closed",
    "either": "open, though it may have a lid",
    "sealed": "closed, and under the surface of a bath",
}


class Entry(NamedTuple):
    names: Sequence[str]
    taken_as: str
    source: str = ""


def listing(wanted: str) -> str:
    """List the entries whose names hold the word, or a whole group, or else all of them."""
    groups = _groups()
    chosen = {
        title: [entry for entry in entries if _holds([title, *entry.names], wanted)]
        for title, entries in groups.items()
    }
    if not any(chosen.values()):
        names = [name for entries in groups.values() for entry in entries for name in entry.names]
        hint = "".join(f'; did you mean "{guess}"?' for guess in slips(wanted, names)[:1])
        hint = "; it is a material, which xlslab materials shows" if named(wanted) else hint
        raise Problem(f'no word is like "{wanted}"{hint or "; xlslab words lists them all"}')
    return "\n\n".join(
        "\n".join([title.capitalize(), *(line for entry in entries for line in _lines(entry))])
        for title, entries in chosen.items()
        if entries
    )


def _holds(names: Sequence[str], wanted: str) -> bool:
    return any(set(key_of(wanted)) <= set(key_of(name)) for name in names)


def _lines(entry: Entry) -> Iterator[str]:
    names = "; ".join(entry.names)
    yield textwrap.fill(names, WIDTH, initial_indent="  ", subsequent_indent="  ")
    source = f" Source: {entry.source}." if entry.source else ""
    yield item("", f"{entry.taken_as[0].upper()}{entry.taken_as[1:]}.{source}", 2)


def _groups() -> dict[str, list[Entry]]:
    return {
        "shapes": [_form(form) for form in forms() if not form.container],
        "containers": [_form(form) for form in forms() if form.container],
        "walls": [Entry(wall.names, _wall(wall)) for wall in walls()],
        "more for things": _others("thing"),
        "places": [_setting(setting) for setting in settings()],
        "more for surroundings": _others("surroundings"),
        "wraps": [_wrap(wrap) for wrap in wraps()] + _others("wrap"),
        "beside materials": _others("material"),
        "readings": _others("readings"),
    }


def _others(argument: str) -> list[Entry]:
    return [
        Entry(row.names, f"{row.kind}, as it {row.meaning}")
        if row.kind in (REFUSED, DOUBTED)
        else Entry(row.names, row.taken_as)
        for row in words_of(argument)
    ]


def _form(form: Form) -> Entry:
    parts = [f"a {form.outlines[0]}" if form.outlines else "round or square, as its words say"]
    if form.is_hollow:
        parts = ["a tube, given by its OD, ID and length, or by its OD and wall if it is endless"]
    elif form.habit:
        parts.append(_HABITS[form.habit])
    if form.sizes:
        parts.append(" x ".join(length(size) for size in form.sizes if size < math.inf))
    elif form.slenderness and form.habit != "cubic":
        along = "deep" if form.container else "long"
        times = "" if form.slenderness == 1 else f"{form.slenderness:g} times "
        parts.append(f"{times}as {along} as wide if it has no sizes")
    if form.volume:
        parts.append(f"{amount(form.volume * 1e6)} mL")
    if form.mass:
        parts.append(f"{amount(form.mass * 1000)} g")
    if container := form.container:
        base = "on a board" if container.stands else "with its base exposed"
        parts += [_wall(container.wall), _TOPS[container.top], base]
    return Entry(form.names, ", ".join(parts), form.source)


def _wall(wall: Wall) -> str:
    material = f'{length(wall.thickness)} of "{wall.material.name}"'
    return f"a wall of {material} with an emissivity of {wall.emissivity:g}"


def _setting(setting: Setting) -> Entry:
    speed, given = setting.motion.speed, setting.given
    text = f"{setting.fluid} at {speed:g} m/s" if speed else f"still {setting.fluid}"
    if given:
        least, most = (amount(h) for h in (given.curve.y.min(), given.curve.y.max()))
        text = f"h is {least if least == most else f'{least} to {most}'} W/m²K, {given.source}"
    if setting.usual is None:
        return Entry(setting.names, f"{text}; it needs a temperature", setting.source)
    low, high = setting.likely
    likely = f"{celsius(setting.usual)}, likely {amount(low)} to {celsius(high)}"
    return Entry(setting.names, f"{text}; {likely}", setting.source)


def _wrap(wrap: Wrap) -> Entry:
    start = "a box of " if wrap.is_box else ""
    return Entry(wrap.names, f'{start}{length(wrap.thickness)} of "{wrap.material}"', wrap.source)
