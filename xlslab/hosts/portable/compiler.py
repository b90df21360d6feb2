"""From the readable source in the .lambda files to defined names as Excel stores them.

In the source, Excel's functions are in capitals, helpers start with "xlslab.", and any other name
is a variable. A helper is `# Comment`, then `xlslab.name(parameters) = formula`. A public function
is `NAME = formula`: its arguments, their checks and its comment come from its declaration.
"""

import math
import re
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName

from xlslab.calling.declaration import FUNCTIONS
from xlslab.calling.evaluation import Function
from xlslab.calling.reading import Argument

_SOURCES = ("arguments", "shapes", "solution", "search", "functions")
HELPER = "xlslab."
# Functions newer than Excel 2007 are stored with a prefix.
_NEWER = {"LAMBDA", "LET", "MAP", "REDUCE", "SCAN", "SEQUENCE", "VSTACK", "XMATCH"}
_NEWER |= {"ISOMITTED", "NUMBERVALUE", "SWITCH", "UNICHAR"}
_LARGEST = 1e99  # a cell cannot hold infinity, so 1E+100 stands for it

_DEFINITION = re.compile(
    r"^(?:\# (?P<comment>.*)\n)?(?P<name>[\w.]+)(?:\((?P<parameters>.*)\))? ="
    r"(?P<formula>.*\n(?: .*\n)*)",
    re.MULTILINE,
)
_TOKEN = re.compile(
    r"""(?P<kept> "[^"]*" | \#[A-Z]+! | \d[\d.]*(?:E[+-]\d+)? )
    | (?P<dropped> \s+ | \#[ ][^\n]* )
    | \[ (?P<optional>\w+) \]
    | (?P<name> [A-Za-z][\w.]* )""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class Name:
    name: str
    formula: str
    comment: str


def add_lambdas(workbook: Workbook) -> None:
    """Give the workbook every portable function."""
    for name in defined_names():
        workbook.defined_names.add(DefinedName(name.name, name.comment, attr_text=name.formula))


@cache
def defined_names() -> tuple[Name, ...]:
    source = "\n".join((files(__package__) / f"{s}.lambda").read_text("utf-8") for s in _SOURCES)
    names = []
    for match in _DEFINITION.finditer(source):
        name, formula, comment = match["name"], match["formula"], match["comment"]
        if name.startswith(HELPER):
            formula = f"LAMBDA({match['parameters']}, {formula})"
        else:
            formula, comment = _public(FUNCTIONS[name], formula), FUNCTIONS[name].summary
        names.append(Name(name, stored_form(formula), comment))
    return tuple(names)


def stored_form(formula: str) -> str:
    """Add Excel's prefixes, and drop comments and white space.

    Every variable gets a trailing underscore, so none is a cell address or a workbook's name.
    """

    def translate(token: re.Match[str]) -> str:
        if optional := token["optional"]:
            return f"_xlop.{optional}_"
        if not (name := token["name"]):
            return token["kept"] or ""
        if name.isupper() or name.startswith(HELPER):
            return f"_xlfn.{name}" if name in _NEWER else name
        return f"_xlpm.{name}_"

    return _TOKEN.sub(translate, formula)


def _public(function: Function, body: str) -> str:
    """Read and check each argument, then apply the body to each element of the ranges."""
    names = [argument.name for argument in function.arguments]
    declared = ", ".join(f"[{a.name}]" if a.optional else a.name for a in function.arguments)
    readings = "".join(f"{a.name}_read, {_reading(a)}, " for a in function.arguments)
    zeros = "0"
    for name in names:
        zeros = f"xlslab.broadcast({zeros}, {name}_read)"
    # Excel lets an inner variable hide an outer one, but not every engine does.
    body = re.sub(rf"(?<![\w.])({'|'.join(names)})(?![\w.])", r"\1_one", body)
    parameters = ", ".join(f"{name}_one" for name in names)
    spread = ", ".join(f"zeros + {name}_read" for name in names)
    return f"""LAMBDA({declared}, LET({readings}
        zeros, {zeros},
        single, LAMBDA({parameters}, IF(ISERROR({names[0]}_one), {names[0]}_one, {body})),
        IF(TYPE(zeros) = 64, MAP({spread}, single), single({spread}))))"""


def _reading(argument: Argument) -> str:
    kind, limits = argument.kind, argument.kind.range
    number = f"xlslab.number(cell, {_logical(argument.optional)})"
    if kind.words:
        words = ", ".join(f'"{word}"' for word in kind.words)
        meanings = ", ".join(map(str, kind.words.values()))
        number = f"xlslab.word(cell, {{{words}}}, {{{meanings}}}, {_logical(kind.words_only)})"
    low = max(limits.low, -_LARGEST)
    high = 1e307 if limits.high == math.inf else min(limits.high, _LARGEST)
    checked = f"xlslab.within({number}, {low:G}, {high:G}, {_logical(limits.whole)})"
    reading = f"xlslab.each({argument.name}, LAMBDA(cell, {checked}))"
    return f"IF(ISOMITTED({argument.name}), 0, {reading})" if argument.optional else reading


def _logical(value: bool) -> str:
    return str(value).upper()
