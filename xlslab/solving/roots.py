"""The value nearest to a guess at which a function of one variable equals each target.

Nothing is known of the function. It may turn, jump or be undefined, so it is sampled outwards from
the guess, and the nearest place that could hold a root is always looked at first. That is a change
of sign, a near miss, or the edge of where the function has values. A bracket that closes on a step
is rejected.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np

from xlslab.conduction import Array

_MOST_ROUNDS = 400
_SHARE_OF_ERROR = 0.1  # of the function's own, by which a root may miss
_MESH_JUMP = 4  # times that error
_ROUGH_PRECISION = 1e-6  # of a root, for a function that has such an error
_FAR = (5, 6, 8, 12, 20, 30, 50, 100)


@dataclass(frozen=True)
class Effort:
    """How closely to look, which depends on what a value costs."""

    decades: Array
    """The samples' distances from the guess."""
    batch: int
    """How many more samples to take at once."""
    finest: float
    """The narrowest gap to look into, and a root's precision, as shares of the value."""
    precision: float
    rounding: float
    """A miss that is nothing, as a share of the target."""


THOROUGH = Effort(
    np.concatenate([0.1 * 0.8 ** np.arange(24, 0, -1), np.arange(0.1, 4.5, 0.05), _FAR]),
    batch=40,
    finest=1e-14,
    precision=4e-16,
    rounding=0,
)
SPARING = Effort(
    np.array([0.03, 0.12, 0.3, 0.6, 1, 1.5, 2, 2.5, 3, 3.5, 4.5, 6, 8]),
    batch=1,
    finest=1e-7,
    precision=1e-13,
    rounding=1e-13,
)


class Lead(NamedTuple):
    """A stretch that may hold a root, and what to do about it."""

    distance: float
    action: Literal["take", "solve", "probe", "widen"]
    low: float
    high: float


@dataclass
class Quest:
    target: float
    may_be_a_limit: bool
    """Whether it is one that a function may only tend to, as a temperature tends to Tinf."""
    root: float = math.nan
    jumps: list[float] = field(default_factory=list)
    """Where the function passes the target without equalling it."""
    is_approached: bool = False
    """Whether it equals the target only in a limit, or by rounding."""


class Search:
    """`function` gives its values, with NaN where it has none, and the error that each may have.

    `noise` is its rounding, as a share of a value.
    """

    def __init__(
        self,
        function: Callable[[Array], tuple[Array, Array]],
        guess: float,
        limits: tuple[float, float],
        effort: Effort,
        noise: float,
    ) -> None:
        self._function, self._effort, self._noise = function, effort, noise
        self._limits = limits
        self._guess = first_guess(guess, *limits)
        self._rungs = ladder(self._guess, *limits, effort.decades)
        self.x, self.y, self._errors = np.empty(0), np.empty(0), np.empty(0)
        nearest = np.argsort(abs(self._rungs - self._guess))
        self._sample(self._rungs[nearest[: 2 * effort.batch + 1]])

    def roots(self, targets: Array, hints: Array) -> list[Quest]:
        """`hints` are the problem's other numbers, at which the function may begin or end."""
        quests = list(map(Quest, targets.tolist(), np.isin(targets, [0, 1, *hints]).tolist()))
        self._pursue(quests)
        if unmet := [quest for quest in quests if math.isnan(quest.root)]:
            # It may be defined only in a narrow window, as between two temperatures.
            hints = np.unique(hints[np.isfinite(hints)])
            if self._effort is THOROUGH or np.isnan(self.y).all():
                self._sample(np.clip((hints[1:] + hints[:-1]) / 2, *self._limits))
                self._sample(_between(self.x[:-1], self.x[1:], min(self._effort.batch, 15)))
                self._pursue(unmet)
        return quests

    def _pursue(self, quests: list[Quest]) -> None:
        for _ in range(_MOST_ROUNDS):
            work: dict[str, list[tuple[Quest, Lead]]] = defaultdict(list)
            for quest in quests:
                lead = min(self._leads(quest), default=None)
                if lead and not lead.distance >= abs(quest.root - self._guess):
                    work[lead.action].append((quest, lead))
            if not work:
                return
            quests = [quest for pairs in work.values() for quest, _ in pairs]
            for quest, lead in work["take"]:
                quest.root = lead.low
            if work["solve"]:
                self._solve(work["solve"])
            for low, high in {lead[2:] for _, lead in work["widen"]}:
                self._sample(self._rungs[(self._rungs >= low) & (self._rungs <= high)])
            if gaps := {lead[2:] for _, lead in work["probe"]}:
                lows, highs = np.transpose(list(gaps))
                self._sample(_between(lows, highs, self._effort.batch))

    def _sample(self, x: Array) -> None:
        if (x := np.setdiff1d(x, self.x)).size:
            order = np.argsort(every := np.append(self.x, x))
            self.x = every[order]
            self.y, self._errors = np.hstack([(self.y, self._errors), self._function(x)])[:, order]

    def _lead(self, action: Literal["take", "solve", "probe"], first: int, last: int) -> Lead:
        low, high = float(self.x[first]), float(self.x[last])
        return Lead(max(low - self._guess, self._guess - high, 0), action, low, high)

    def _leads(self, quest: Quest) -> Iterator[Lead]:
        x, count = self.x, self._effort.batch
        if (below := self._rungs[self._rungs < x[0]][-count:]).size:
            yield Lead(self._guess - x[0], "widen", below[0], below[-1])
        if (above := self._rungs[self._rungs > x[-1]][:count]).size:
            yield Lead(x[-1] - self._guess, "widen", above[0], above[-1])
        miss = self.y - quest.target
        miss[abs(miss) <= self._noise * abs(quest.target)] = 0
        (unequal,) = (miss != 0).nonzero()
        for n in (np.sign(miss[unequal[:-1]]) == -np.sign(miss[unequal[1:]])).nonzero()[0]:
            lead = self._lead("solve", int(unequal[n]), int(unequal[n + 1]))
            if not any(lead.low <= seen <= lead.high for seen in (quest.root, *quest.jumps)):
                yield lead
        if unequal.size < miss.size:
            yield from self._touches(quest, miss)
        for n in _suspect_gaps(miss).nonzero()[0].tolist():
            if self._is_wide(n):
                yield self._lead("probe", n, n + 1)

    def _is_wide(self, gap: int) -> bool:
        low, high = self.x[gap : gap + 2]
        return bool(high - low > self._effort.finest * max(abs(low), abs(high), 1e-30))

    def _touches(self, quest: Quest, miss: Array) -> Iterator[Lead]:
        """Runs of samples that equal the target, with no change of sign across them."""
        edges = np.diff(miss == 0, prepend=False, append=False).nonzero()[0]
        signs = np.sign(np.pad(miss, 1, constant_values=math.nan))
        for first, end in edges.reshape(-1, 2).tolist():
            run, outside = self.x[first:end], signs[[first, end + 1]]
            if outside[0] == -outside[1]:
                continue
            nearest = first + int(abs(run - self._guess).argmin())
            gap = nearest - int(self.x[nearest] > self._guess)
            if run.size == 1 and not np.isnan(outside).any():
                yield self._lead("take", nearest, nearest)
            elif not quest.may_be_a_limit or not np.isnan(outside).any():
                is_rough = self.x[nearest] != self._guess and self._is_wide(gap)
                yield (
                    self._lead("probe", gap, gap + 1)
                    if is_rough
                    else self._lead("take", nearest, nearest)
                )
            elif ends := [n for n in (first, end - 1) if self.x[n] in {0, 1} & {*self._limits}]:
                yield self._lead("take", ends[0], ends[0])  # as t = 0 is, for a target of Ti
            else:
                quest.is_approached = True

    def _solve(self, pairs: list[tuple[Quest, Lead]]) -> None:
        from scipy.optimize.elementwise import find_root

        targets, low, high = np.transpose([(q.target, lead.low, lead.high) for q, lead in pairs])

        def miss(x: Array, target: Array) -> Array:
            # A function of many values at once need not repeat its last digits, so a bracket's
            # ends keep the values that made it one.
            place = self.x.searchsorted(x).clip(max=self.x.size - 1)
            y, is_new = self.y[place], self.x[place] != x
            if is_new.any():
                y[is_new] = self._function(x[is_new])[0]
            return y - target

        scale = np.maximum(abs(targets), abs(miss(high, targets) - miss(low, targets)))
        errors = self._errors[self.x.searchsorted([low, high])]
        enough = max(_SHARE_OF_ERROR * errors.min(), self._effort.rounding * abs(targets).min())
        precision: Any = {"xrtol": self._effort.precision, "fatol": enough}
        if errors.all():
            precision["xrtol"] = _ROUGH_PRECISION
        found = find_root(miss, (low, high), args=(targets,), tolerances=precision, maxiter=200)
        # Between two meshes a numerical solution jumps by as much as it may err.
        small_step = np.maximum(1e7 * self._noise * scale, _MESH_JUMP * errors.max(axis=0))
        step = abs(found.f_bracket[1] - found.f_bracket[0])
        is_root = (abs(found.f_x) <= np.maximum(1e-10 * scale, enough)) | (step <= small_step)
        for (quest, lead), x, is_met in zip(pairs, found.x.tolist(), is_root, strict=True):
            if not is_met or abs(x - self._guess) > abs(quest.root - self._guess):
                quest.jumps.append(x if lead.low <= x <= lead.high else (lead.low + lead.high) / 2)
            else:
                quest.root = x


def first_guess(value: float, low: float, high: float) -> float:
    """A finite value in range. Infinity, and 0 where that is not allowed, only say "no idea"."""
    if math.isinf(value) or (value == 0 and low > 0):
        return min(1e4 if math.isinf(value) else 1, high)
    return min(max(abs(value) if low >= 0 else value, low), high)


def ladder(guess: float, low: float, high: float, decades: Array) -> Array:
    """Values in range, in order: close together near the guess, and of every size and sign."""
    sizes = abs(guess or 1) * 10 ** np.concatenate([-decades, [0], decades])
    rungs = np.concatenate([-sizes, [0], sizes, np.linspace(0, 1, decades.size) * (high == 1)])
    if low < 0:
        rungs = np.append(rungs, low if low > -1e3 else 0)
    return np.unique(rungs[(rungs >= low) & (rungs <= high)])


def _between(low: Array, high: Array, count: int) -> Array:
    return np.linspace(low, high, count + 2)[1:-1].ravel()


def _suspect_gaps(miss: Array) -> Array:
    """Those beside a near miss, or in which the function ends while heading for the target."""
    size, sign = abs(np.pad(miss, 1, constant_values=math.nan)), np.pad(np.sign(miss), 1)
    before, here, after = size[:-2], size[1:-1], size[2:]
    same_before, same_after = sign[:-2] == sign[1:-1], sign[2:] == sign[1:-1]
    is_dip = same_before & same_after & (here < before) & (here <= after)
    is_dip &= here < 4 * (np.maximum(before, after) - here)
    is_last = np.isnan(after) & (here > 0) & ~(here > 1000 * (before - here))
    is_first = np.isnan(before) & (here > 0) & ~(here > 1000 * (after - here))
    return (is_dip | is_last)[:-1] | (is_dip | is_first)[1:]
