"""One thing that has been solved, and all that can be said of it when that is asked for."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from xlslab.calling.errors import Fault, Likely
from xlslab.conduction.solids.queries import Query
from xlslab.conduction.solids.refinement import Solution
from xlslab.things import doubts, explanation
from xlslab.things.likely import account, suspects
from xlslab.things.likely.belief import Belief
from xlslab.things.likely.learning import Lesson
from xlslab.things.likely.ranges import Spread
from xlslab.things.readings import Readings
from xlslab.things.thing import Thing


@dataclass(frozen=True)
class Solved:
    thing: Thing
    """With its assumptions where any readings have moved them."""
    query: Query
    solution: Solution
    faults: dict[int, Fault]
    belief: Belief
    readings: Readings | None
    has_range: bool
    """Whether its first result has a likely range."""

    @cached_property
    def _spread(self) -> Spread | None:
        value = float(self.solution.values[0])
        value = math.inf if math.isnan(value) else value
        return Spread(self.belief, self.query.first(), value) if self.has_range else None

    def likely(self) -> Likely | None:
        spread = self._spread
        if not spread or spread.ends[0] == math.inf:
            return None
        return Likely(*spread.ends, tuple(account.too_wide(spread)))

    def doubts(self) -> Iterator[str]:
        if self.readings and isinstance(self.belief, Lesson):
            yield from suspects.unmet(self.belief, self.readings)
        yield from doubts.of_thing(self.thing, self.query, self.solution)

    def explanation(self, count: int) -> Iterator[str]:
        """Explain it as the first of so many things in a call."""
        if spread := self._spread:
            yield from account.lead(spread)
        if count > 1:
            yield f"The ranges make {count:,} things, and this is the first."
        if isinstance(self.belief, Lesson):
            yield from suspects.suggestion(self.belief)
        yield from explanation.of_thing(self.thing, self.query, self.solution)
        yield from account.assumed(spread) if spread else self.thing.assumptions.sentences()
