"""One example of each function, for the sheets that list them."""

from xlslab.hosts.catalogue import Entry, catalogue
from xlslab.hosts.portable.exemptions import EXEMPT


def examples(portable: bool) -> list[Entry]:
    return [e for e in catalogue(aliases=False) if not (portable and e.name in EXEMPT)]
