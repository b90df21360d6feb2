"""One example of each function, for the sheets that list them."""

from dataclasses import dataclass

from xlslab.calling.declaration import FUNCTIONS, example_arguments
from xlslab.hosts.portable.exemptions import EXEMPT
from xlslab.hosts.sheet import WHY, Entry, catalogue


@dataclass(frozen=True)
class Example:
    entry: Entry
    formula: str
    gives: float | str


def examples(portable: bool) -> list[Example]:
    entries = (e for e in catalogue(aliases=False) if not (portable and e.name in EXEMPT))
    return [_example(entry) for entry in entries]


def _example(entry: Entry) -> Example:
    if entry.name == WHY:
        return Example(entry, f'={WHY}("DIFFUSIVITY",-1,2000,880)', "k must be positive, got -1")
    function = FUNCTIONS[entry.name]
    return Example(entry, f"={entry.name}({example_arguments(function, ',')})", function.gives)
