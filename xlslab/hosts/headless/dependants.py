"""Which formulas refer to which cells."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from xlslab.hosts.headless.rewrite import Rewritten
from xlslab.xlsx.addresses import Area, Place


class Dependants:
    def __init__(self, formulas: list[Rewritten]) -> None:
        self._unseen = [f for f in formulas if f.has_hidden_references]
        self._by_cell: dict[Place, list[Rewritten]] = defaultdict(list)
        self._ranges: dict[str, list[tuple[Area, Rewritten]]] = defaultdict(list)
        for formula in formulas:
            for area in formula.areas:
                if area.shape == (1, 1):
                    self._by_cell[area.first].append(formula)
                else:
                    self._ranges[area.sheet].append((area, formula))
        self._bounds = {
            sheet: np.array([area[1:] for area, _ in users]).T
            for sheet, users in self._ranges.items()
        }

    def of(self, area: Area) -> Iterator[Rewritten]:
        yield from self._unseen  # these might refer to anything
        self._unseen = []
        for place in area.places():
            yield from self._by_cell.get(place, ())
        if area.sheet in self._bounds:
            top, left, bottom, right = self._bounds[area.sheet]
            rows = (top <= area.bottom) & (bottom >= area.top)
            overlapping = rows & (left <= area.right) & (right >= area.left)
            yield from (self._ranges[area.sheet][i][1] for i in overlapping.nonzero()[0])
