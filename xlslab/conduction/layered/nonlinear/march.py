"""One mesh's states through time, from one start, worked out as far as they are asked for.

SciPy's integrators are not used, as they restart at each corner of a curve and stall at a melting
front.
"""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from typing import NamedTuple, Protocol

import numpy as np

from xlslab.conduction import Array, Indices
from xlslab.conduction.compiling import Records
from xlslab.conduction.exchange import ZERO_CELSIUS
from xlslab.conduction.layered.body import Body, Unresolved, Unsolvable
from xlslab.conduction.layered.nonlinear import stepping
from xlslab.conduction.layered.nonlinear.balance import FAILED
from xlslab.conduction.layered.nonlinear.model import Model
from xlslab.conduction.layered.nonlinear.stepping import (
    FIELDS,
    INFLOW,
    STEP_END,
    TEMPERATURE,
    Control,
)

_STRETCH = 250_000  # enthalpies that one call of compiled code works out
_KEPT = 1_000_000  # enthalpies; older ones are worked out again if they are wanted
_ROUNDING = 0.01  # K
_END_OF_TIME = 1e100


class Stops(Protocol):
    def __call__(self, after: float, until: float) -> Array:
        """Give the next times at which steps must end, of which one at least is after `after`."""


class Snapshots(NamedTuple):
    times: Array
    fields: Array
    """The fields are indexed by field, time and node."""
    entered: Array
    """This is the heat that has entered the front by each time."""

    @property
    def has_flows(self) -> bool:
        return not np.isnan(self.fields[INFLOW, :, 0]).any()

    @classmethod
    def joined(cls, batches: Iterable["Snapshots"]) -> "Snapshots":
        times, fields, entered = zip(*batches, strict=True)
        if len(times) == 1:
            return cls(times[0], np.ascontiguousarray(fields[0]), entered[0])
        return cls(np.concatenate(times), np.concatenate(fields, axis=1), np.concatenate(entered))


class March:
    """A march takes its steps in stretches.

    Each keeps its steps' ends and its first state for good.
    """

    def __init__(
        self, body: Body, model: Model, control: Control, H: Array, stops: Stops, most_work: float
    ) -> None:
        self.body, self.model, self.control = body, model, control
        self._stops, self._most_work = stops, most_work
        self._exact = control._replace(tolerance=math.inf)
        self._stretches: list[Records] = []
        self._ends: list[float] = []
        self._firsts = [H]
        self._states: dict[int, Array] = {}
        self.latest = np.zeros(1, STEP_END)
        first = self._revisit(self.latest, H[None], np.zeros(1, np.intp), np.zeros(1))
        self.initial = first.fields[:, 0]
        """These are the fields at t = 0."""
        T = self.initial[TEMPERATURE]
        self.latest[0] = 0, math.inf, 0, T.min(), T.max(), 0

    @property
    def last_state(self) -> Array:
        return self._firsts[-1]

    def advance(self, t: float) -> None:
        while not self._ends or self._ends[-1] < t:
            self._extend(t)

    def stretch_until(self, t: float) -> Records:
        """March as far as t, and give the ends of the steps in the stretch that holds it."""
        self.advance(t)
        return self._stretches[bisect_left(self._ends, t)]

    def step_ends(self, after: float, until: float) -> Array:
        """Give the times at which steps end, in the stretch that goes on from `after`."""
        if not self._ends or self._ends[-1] <= after:
            self._extend(until)
        return self.stretch_until(math.nextafter(after, math.inf))["t"].copy()

    @property
    def times(self) -> Array:
        """These are the times at which its steps have ended so far."""
        return np.concatenate([ends["t"] for ends in self._stretches])

    def snapshots(self, times: Array, with_flows: bool = False) -> Iterator[Snapshots]:
        """Give the fields at some times that are in order, in batches."""
        done, batch = 0, max(_STRETCH // (FIELDS * self.model.nodes.size), 1)
        while done < times.size:
            while not self._ends or self._ends[-1] < times[done]:
                self._extend(float(times[-1]))
            number = bisect_left(self._ends, times[done])
            ends = self._stretches[number]
            own = times[done : min(times.searchsorted(self._ends[number], "right"), done + batch)]
            # Flows are only known at the end of a step, so for them one is always taken.
            starts = ends["t"].searchsorted(own, "left" if with_flows else "right") - 1
            yield (seen := self._revisit(ends, self._states_of(number), starts, own))
            done += seen.times.size

    def _revisit(self, ends: Records, states: Array, starts: Indices, times: Array) -> Snapshots:
        fields = np.empty((FIELDS, times.size, self.model.nodes.size))
        reached = np.empty(times.size + 1, STEP_END)
        count = stepping.revisit(
            self.model, self._exact, ends, states, starts, times, fields, reached
        )
        if count == FAILED:
            raise Unresolved(f"the solver could not reach t = {times[-1]:.6g}")
        return Snapshots(times[:count], fields[:, :count], reached["entered"][:count])

    def _extend(self, until: float) -> None:
        if self.latest["work"][0] > self._most_work:
            raise Unresolved("the solver cannot reach its accuracy in a reasonable time")
        stops = self._stops(float(self.latest["t"][0]), until)
        ends, states = self._take(self.control, self.latest, self.last_state, stops, until)
        is_too_cold = ends["lowest"] < -ZERO_CELSIUS - _ROUNDING
        if is_too_cold.any() and any(face.radiates for face in self.body.faces):
            when = ends["t"][is_too_cold.argmax()]
            raise Unsolvable(f"a radiating face falls below absolute zero by t = {when:.6g}")
        self._keep(len(self._stretches), states)
        self._stretches.append(ends)
        self._firsts.append(states[-1].copy())
        self._ends.append(float(ends["t"][-1]))
        self.latest = ends[-1:]

    def _take(
        self, control: Control, first: Records, H: Array, stops: Array, until: float
    ) -> tuple[Records, Array]:
        most = max(_STRETCH // H.size, 2)
        ends, states = np.empty(most, STEP_END), np.empty((most, H.size))
        ends[0], states[0] = first[0], H
        count = stepping.advance(
            self.model, control, stops, self.body.steps, min(until, stops[-1]), ends, states
        )
        if count == FAILED:
            raise Unresolved(f"the solver could not reach t = {until:.6g}")
        is_mostly_empty = 2 * count < most
        return ends[:count].copy(), states[:count].copy() if is_mostly_empty else states[:count]

    def _states_of(self, number: int) -> Array:
        if number not in self._states:
            ends, parts = self._stretches[number], [self._firsts[number][None]]
            stops, done = ends["t"].copy(), 0
            while done < stops.size - 1:
                first, until = ends[done : done + 1].copy(), float(stops[-1])
                first["next_length"] = math.inf
                taken, states = self._take(self._exact, first, parts[-1][-1], stops, until)
                parts.append(states[1:][np.isin(taken["t"][1:], stops)])
                done += len(parts[-1])
            self._keep(number, np.concatenate(parts))
        return self._states[number]

    def _keep(self, number: int, states: Array) -> None:
        while sum(kept.size for kept in self._states.values()) > _KEPT:
            del self._states[next(iter(self._states))]
        self._states[number] = states


def fixed_stops(times: Array) -> Stops:
    every = np.append(times, _END_OF_TIME)
    return lambda after, until: every[every.searchsorted(after, "right") :]


def halved_steps(coarser: March) -> Stops:
    def stops(after: float, until: float) -> Array:
        ends = coarser.step_ends(after, until)
        return np.union1d(ends, (ends[1:] + ends[:-1]) / 2)

    return stops
