"""Formula text as a tree of brackets, which is all the structure that rewriting needs."""

from dataclasses import dataclass, field

import formualizer as fz

_KIND, _SUBTYPE = fz.TokenType, fz.TokenSubType


class Unreadable(ValueError):
    """Text that is not a formula."""


class Reference(str):
    """An address, a name or a table's column."""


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
    except fz.TokenizerError as error:
        raise Unreadable(str(error)) from None
    for token in tokens:
        subtype, text, group = token.subtype, token.value, stack[-1]
        if subtype == _SUBTYPE.Open:
            stack.append(Group(text))
            group.parts[-1].append(stack[-1])
        elif subtype == _SUBTYPE.Close:
            stack.pop().marks.append(text)
        elif token.token_type == _KIND.Sep and len(stack) > 1:
            if text == ";" and group.opening != "{":
                raise Unreadable("separate arguments with commas")
            group.marks.append(text)
            group.parts.append([])
        else:
            group.parts[-1].append(Reference(text) if subtype == _SUBTYPE.Range else text)
    return stack[0].parts[0]


def solid(nodes: list[Node]) -> list[Node]:
    """The nodes that are not white space."""
    return [node for node in nodes if isinstance(node, Group) or node.strip()]
