"""Formula text as a tree of brackets, which is all the structure that rewriting needs."""

import re
from collections.abc import Container
from dataclasses import dataclass, field

import formualizer as fz

_KIND, _SUBTYPE = fz.TokenType, fz.TokenSubType
_QUOTED = re.compile(r""""[^"]*"|'[^']*'""")


class Unreadable(ValueError):
    """Text that is not a formula."""


class Reference(str):
    """An address, a name or a table's column."""


class Infix(str):
    """An operator between two operands."""


@dataclass
class Group:
    """A call, a parenthesis or an array constant."""

    opening: str
    parts: list[list["Node"]] = field(default_factory=lambda: [[]])
    marks: list[str] = field(default_factory=list)
    """What follows each part: a separator, and lastly the closing bracket."""

    @property
    def function(self) -> str:
        """The called function, without any prefix that a host gave it; "" if this is no call."""
        name = self.opening[:-1].rpartition("!")[2].upper()
        if name.startswith("ORG.XLSLAB."):
            return name.rpartition(".")[2]
        for prefix in ("_XLUDF.", "_XLL.", "_XLFN.", "_XLWS."):
            name = name.removeprefix(prefix)
        return name


Node = str | Group


def parse(formula: str) -> list[Node]:
    """The nodes of a formula, given without its "="."""
    stack = [Group("")]
    try:
        tokens = fz.tokenize(f"={formula}").tokens()
    except fz.TokenizerError:
        raise Unreadable(_what_is_unpaired(formula)) from None
    for token in tokens:
        kind, subtype, text, group = token.token_type, token.subtype, token.value, stack[-1]
        if subtype == _SUBTYPE.Open:
            stack.append(Group(text))
            group.parts[-1].append(stack[-1])
        elif subtype == _SUBTYPE.Close:
            stack.pop().marks.append(text)
        elif kind == _KIND.Sep and len(stack) > 1:
            if text == ";" and group.opening != "{":
                raise Unreadable("separate arguments with commas")
            group.marks.append(text)
            group.parts.append([])
        elif subtype == _SUBTYPE.Range:
            group.parts[-1].append(Reference(text))
        else:
            group.parts[-1].append(Infix(text) if kind == _KIND.OpInfix else text)
    return stack[0].parts[0]


def unparse(nodes: list[Node]) -> str:
    return "".join(
        node.opening + "".join(unparse(p) + m for p, m in zip(node.parts, node.marks, strict=True))
        if isinstance(node, Group)
        else node
        for node in nodes
    )


def groups(nodes: list[Node]) -> list[Group]:
    """Every bracket, at any depth."""
    outer = [node for node in nodes if isinstance(node, Group)]
    return outer + [inner for group in outer for part in group.parts for inner in groups(part)]


def solid(nodes: list[Node]) -> list[Node]:
    """The nodes that are not white space. A space between two ranges is an operator."""
    return [node for node in nodes if isinstance(node, Group | Infix) or node.strip()]


def split(nodes: list[Node], operators: Container[str]) -> tuple[list[list[Node]], list[str]]:
    """The operands between some operators, and those operators."""
    operands: list[list[Node]] = [[]]
    found: list[str] = []
    for node in nodes:
        if isinstance(node, Infix) and node in operators:
            found.append(node)
            operands.append([])
        else:
            operands[-1].append(node)
    return operands, found


def _what_is_unpaired(formula: str) -> str:
    bare = _QUOTED.sub("", formula)
    if '"' in bare:
        return 'a quotation mark (") is not closed'
    for opening, closing in ("()", "{}", "[]"):
        if bare.count(opening) > bare.count(closing):
            return f'a bracket is not closed: "{closing}" is missing'
        if bare.count(opening) < bare.count(closing):
            return f'it has one closing bracket "{closing}" too many'
    return "its brackets or operators are out of order"
