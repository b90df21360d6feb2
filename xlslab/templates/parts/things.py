"""What the templates for real things share."""

from xlslab.things.likely.account import MOST_LIKELY, NEVER, THE_MATERIAL

THINGS = ("can 330 mL", "bottle 750 mL", "mug", "2 kg", "bar 50 x 300 mm", "block 2 x 4 x 8 in")
PLACES = (
    "room",
    "fridge",
    "freezer",
    "oven",
    "fan oven",
    "furnace",
    "ice bath",
    "oil quench",
    "water quench",
)


def directed(cell: str) -> str:
    """Give the number in words such as "falls to 300" the sheet's unit."""
    return f'IF(AND(ISTEXT({cell}),ISNUMBER(-RIGHT({cell}))),{cell}&" "&temperature_unit,{cell})'


def says_never(explanation: str) -> str:
    """Give a test of whether SLABEXPLAIN's answer is "never", which HOWLONG gives as an error."""
    start = THE_MATERIAL + NEVER
    return f'LEFT(SUBSTITUTE({explanation},"{MOST_LIKELY}",""),{len(start)})="{start}"'
