"""A solid on one mesh, stepped through its stages until a question has been answered.

Stages that repeat are followed until a cycle adds next to nothing. Later times are then read from
the last cycle.
"""

import itertools
import math
from collections.abc import Callable, Generator, Iterator

import numpy as np
import scipy

from xlslab.conduction import Array, Indices
from xlslab.conduction.exchange import ZERO_CELSIUS
from xlslab.conduction.layered.body import Layer, Unresolved, Unsolvable
from xlslab.conduction.solids import balance
from xlslab.conduction.solids.balance import (
    ENTHALPY,
    EVAPORATED,
    FLOW_CHANGE,
    HIGHEST,
    LOWEST,
    PASSED,
    RATE,
    STORED_FLOW,
    STRAYING,
)
from xlslab.conduction.solids.core import Core
from xlslab.conduction.solids.gradients import WEIGHT
from xlslab.conduction.solids.grid import grid_of, tabulated, with_faces
from xlslab.conduction.solids.history import History, Passage
from xlslab.conduction.solids.mesh import Mesh
from xlslab.conduction.solids.solid import Place, Solid, Stage

Watch = Callable[[float, Array, float], bool]
"""Says whether a march may stop, from the time, the places' temperatures and the most that any
of them can yet reach.
"""

# A step's limits all go with `flow_change`, the share by which heat flows may change in it.
_MOST_STRAYING = 0.15  # of the span, times flow_change²
_SLACK = 0.02  # for Newton's method
_FIRST_STEP = 0.5  # of the time in which the cells at a face respond
_HEAVY_COVER = 0.01  # of the body's heat, from which a cover's own response must be followed
_SOONER = 0.1  # of the time in which heat crosses such a cover
_SHORTEST_STEP = 0.06  # of the time since a change, as a front's every stair would stall the march
_SAFETY, _MOST_GROWTH, _MOST_SHRINKAGE = 0.85, 4.0, 0.2  # of the next step's length
_SPENT, _SETTLED = 1e-5, 1e-7  # of the span: what is left to change at the present pace
_PERIODIC = 2e-3  # of the whole change: what the cycles so far would add at the last one's pace
_ARRIVED = 1e-4  # of the span, within which the core has reached a stage's `until`
_MOST_FAILURES = 40  # in a row
# On a mesh a liquid is stirred by a great k, in W/mK. Beside ice, or within a margin in K of it, it
# has a smaller one. That stands for the film on the ice, and keeps Newton's method from circling.
_STIRRED_K, _MOLTEN_K, _STIRRED_K_BY_ICE, _ICE_MARGIN = 1e6, 1e4, 15.0, 0.5
_HOTTEST, _LONGEST = 1e5, 1e18  # °C and s, beyond which nothing is followed
_STEP_OVERHEAD = 100  # nodes, which would cost as much as a step does in Python


class March(History):
    """Between steps the temperatures follow monotone cubics, which start afresh at each stage."""

    precision = 1e-5

    def __init__(
        self, solid: Solid, mesh: Mesh, flow_change: float, watch: Watch, most_work: float
    ) -> None:
        self._solid, self._mesh, self._flow_change = solid, mesh, flow_change
        self._grid, self._core = grid_of(solid, mesh), Core(solid, mesh)
        self._state = np.zeros((2, mesh.volumes.size))
        self._adopt(solid.layer)
        self._grid.nodes["T"] = np.array(solid.starts)[mesh.regions]
        starts = [x.enthalpy(np.array(T)) for x, T in zip(solid.layers, solid.starts, strict=True)]
        self._state[ENTHALPY] = self._start = np.array(starts)[mesh.regions]
        capacities = np.array([layer.usual_capacity for layer in solid.layers])
        self._capacity = float(capacities[mesh.regions] @ mesh.volumes)
        self._lowest, self._highest = solid.driving_range
        self._coldest_of_body = solid.Ti
        first = np.zeros(balance.REPORT)
        first[: len(Place)] = solid.Ti
        first[Place.OUTSIDE] = self._grid.weights[Place.OUTSIDE] @ self._grid.nodes["T"]
        first[LOWEST], first[HIGHEST] = min(solid.starts), max(solid.starts)
        self._times, self._reports, self.passages, self.work = [0.0], [first], [], 0.0
        self._curves: dict[int, Callable[[Array], Array]] = {}
        for ceiling in self._steps():
            if watch(self._times[-1], self._reports[-1], ceiling):
                break
            if self.work > most_work:
                raise self._too_long()
        self.times, self._table = np.array(self._times), np.array(self._reports)
        self.T = self._table[:, : len(Place)]

    @property
    def passed(self) -> float:
        """The heat that has come in through the faces, in J for each m³ of the body."""
        return float(self._table[:, PASSED].sum() / self._mesh.body_volume)

    @property
    def gained(self) -> float:
        """The heat that all the regions have gained, in J for each m³ of the body."""
        heat = (self._state[ENTHALPY] - self._start) @ self._mesh.volumes
        return float(heat / self._mesh.body_volume)

    def within(self, places: Indices, t: Array) -> Array:
        starts = np.array([passage.start for passage in self.passages])
        numbers, T = np.maximum(starts.searchsorted(t) - 1, 0), np.empty_like(t)
        for number in set(numbers.tolist()):
            rows = numbers == number
            T[rows] = self._curve(number)(t[rows])[np.arange(rows.sum()), places[rows]]
        return T

    def evaporated(self, t: float) -> float:
        cycles, rest = self.folded(np.array([t]))
        moments = [rest[0], self.times[-1], self.times[-1] - self.period]
        now, end, before = np.interp(moments, self.times, self._table[:, EVAPORATED].cumsum())
        return float((now + cycles[0] * (end - before)) / self._mesh.body_volume)

    def _curve(self, number: int) -> Callable[[Array], Array]:
        if number not in self._curves:
            starts = [passage.start for passage in self.passages[number : number + 2]]
            first, last = self.times.searchsorted([*starts, math.inf][:2])
            knots = slice(first, max(last, first + 1) + 1)
            pchip = scipy.interpolate.PchipInterpolator
            self._curves[number] = pchip(self.times[knots], self.T[knots])
        return self._curves[number]

    @property
    def _span(self) -> float:
        return max(self._highest - self._lowest, self._solid.least_span)

    def _steps(self) -> Iterator[float]:
        """Step through the stages, and give after each step the most that any place can reach."""
        solid = self._solid
        for cycle in itertools.count(1):
            began, before = self._times[-1], self._state[ENTHALPY].copy()
            first = len(self._reports) - 1
            for number, stage in enumerate(solid.stages):
                to_come = solid.stages[0 if solid.repeats else number :]
                hottest = max(math.inf if s.generation > 0 else max(s.ambients) for s in to_come)
                self.passages.append(Passage(number, self._times[-1]))
                has_ended = yield from self._through(stage, solid.conductances[number], hottest)
                if not has_ended:
                    return
            if self._times[-1] == began:
                raise Unsolvable("the stages repeat, but each of them ends as soon as it begins")
            now = self._state[ENTHALPY]
            swing = np.ptp([report[Place.MEAN] for report in self._reports[first:]])
            swing = solid.layer.usual_capacity * (swing + _SETTLED * self._span)
            whole = max(abs(now - self._start).max(), swing)
            if cycle > 1 and cycle * abs(now - before).max() < _PERIODIC * whole:
                self.period = self._times[-1] - began
                return

    def _through(
        self, stage: Stage, conductance: float, hottest: float
    ) -> Generator[float, None, bool]:
        """Step through one stage as `_steps` does, and then say whether it came to its end."""
        start, elapsed = self._times[-1], 0.0
        self._begin(stage)
        response = self._first_step(stage, conductance)
        first = length = min(response, self._first_step_for_covers)
        self._state[RATE] = 0
        while elapsed < stage.duration and not self._has_arrived(stage, elapsed):
            # Equal steps to the end leave no sliver before it.
            left = stage.duration - elapsed
            if left < 3 * length:
                length = left / max(math.ceil(left / length - 0.1), 1)
            shortest = max(_SHORTEST_STEP * (self._flow_change * elapsed + first), 1e-12 * start)
            taken, length = self._advance(stage, length, shortest, elapsed)
            elapsed = stage.duration if taken == left else elapsed + taken
            self._times.append(max(start + elapsed, math.nextafter(self._times[-1], math.inf)))
            report = self._reports[-1]
            if report[LOWEST] < -ZERO_CELSIUS or report[HIGHEST] > _HOTTEST or elapsed > _LONGEST:
                self.has_run_away = True
                return False
            yield max(hottest, report[HIGHEST])
            is_spent = report[STORED_FLOW] * elapsed < _SETTLED * self._capacity * self._span
            if is_spent and stage.duration == math.inf and elapsed > response:
                self.is_settled = True
                return False
        return True

    def _advance(
        self, stage: Stage, length: float, least: float, elapsed: float
    ) -> tuple[float, float]:
        """Take one step, shortening it until its error is small enough.

        Give its length in s, and a length for the next.
        """
        after, report = np.empty_like(self._state), np.empty(balance.REPORT)
        flow_change = self._flow_change
        is_molten = self._coldest_of_body > self._solid.stirred_above + _ICE_MARGIN
        grid = self._grid._replace(pieces=self._molten_pieces) if is_molten else self._grid
        for _ in range(_MOST_FAILURES):
            self.work += after.shape[1] + _STEP_OVERHEAD
            step = balance.Step(
                float(length), stage.generation, stage.has_film, _SLACK * flow_change, self._span
            )
            if not balance.take_step(grid, step, self._state, after, report):
                length, self._state[RATE] = length / 3, 0
                grid.patches["outer"] = self._reports[-1][Place.OUTSIDE]
                continue
            if self._core.moves:
                report[Place.CORE] = self._core_at(report)
            spent = _SPENT * self._capacity * self._span / (elapsed + length)
            excess = max(
                report[FLOW_CHANGE] / (report[STORED_FLOW] + spent) / flow_change,
                math.sqrt(report[STRAYING] / (_MOST_STRAYING * self._span)) / flow_change,
                _SAFETY / _MOST_GROWTH,
            )
            following = max(length * max(_SAFETY / excess, _MOST_SHRINKAGE), least)
            if excess > 1.4 and length > 1.2 * least:
                length = following
            elif (share := self._share_to_until(stage, report)) < 1 and length > 1e-3 * least:
                length *= share
            else:
                self._accept(stage, after, report)
                return length, following
        raise Unresolved("the solver cannot reach its accuracy")

    def _core_at(self, report: Array) -> float:
        """Find a core that moves. Between two nodes it passes no temperature that was seen."""
        low, high = min(report[LOWEST], self._lowest), max(report[HIGHEST], self._highest)
        return min(max(self._core.temperature(self._grid.nodes["T"]), low), high)

    def _accept(self, stage: Stage, state: Array, report: Array) -> None:
        if self._is_at_until(stage, report):
            report[Place.CORE] = stage.until  # so that a target there counts as reached
        if self._core.moves:
            change = report[Place.CORE] - self._reports[-1][Place.CORE]
            self._core.has_stepped(change, report[Place.MEAN], self._span)
        self._state = state
        self._reports.append(report)
        self._lowest = min(self._lowest, float(report[LOWEST]))
        self._highest = max(self._highest, float(report[HIGHEST]))
        nodes, regions = self._grid.nodes, self._mesh.regions
        self._coldest_of_body = report[LOWEST]
        if self._solid.covers:
            self._coldest_of_body = nodes["T"][self._mesh.in_body].min()
            k = np.bincount(regions, np.log(nodes["k"])) / np.bincount(regions)
            self._grid.network.put(WEIGHT, np.exp(-k)[regions])

    def _is_at_until(self, stage: Stage, report: Array) -> bool:
        return bool(abs(report[Place.CORE] - stage.until) <= _ARRIVED * self._span)

    def _share_to_until(self, stage: Stage, report: Array) -> float:
        """Give the share of a step that takes the core to `until`, or 1 if it stops short."""
        before, after = (r[Place.CORE] - stage.until for r in (self._reports[-1], report))
        overshoots = before * after < 0 and not self._is_at_until(stage, report)
        return before / (before - after) if overshoots and after * stage.direction >= 0 else 1.0

    def _has_arrived(self, stage: Stage, elapsed: float) -> bool:
        """Say whether the core has reached `until`. At the start, being past it counts too."""
        miss = self._reports[-1][Place.CORE] - stage.until
        is_there = self._is_at_until(stage, self._reports[-1])
        if not elapsed:
            pull = stage.Tinf - stage.until
            is_past = 0 < miss * pull <= pull * pull and stage.generation * pull >= 0
            return not stage.direction and bool(is_there or is_past)
        before = self._reports[-2][Place.CORE] - stage.until
        return bool((is_there or before * miss < 0) and (miss - before) * stage.direction >= 0)

    def _begin(self, stage: Stage) -> None:
        """Take on a stage's material, its surfaces and its heat."""
        mesh, core = self._mesh, float(self._reports[-1][Place.CORE])
        if stage.material and (layer := stage.material(self._layer, core)) is not self._layer:
            T = self._grid.nodes["T"][mesh.in_body]  # which each node keeps
            self._state[ENTHALPY, mesh.in_body] = layer.enthalpy(T)
            self._adopt(layer)
        stiffest = max(layer.k.y.max() for layer in self._solid.layers) / mesh.outermost
        self._grid = with_faces(self._grid, stage.surfaces, stiffest)
        self._core.heed(stage.generation)

    def _adopt(self, body: Layer) -> None:
        """Tabulate the regions' properties, with these for the body."""
        solid, mesh, self._layer = self._solid, self._mesh, body
        is_always_liquid = solid.stirred_above == -math.inf
        pieces, firsts = tabulated(
            solid, body, _STIRRED_K if is_always_liquid else _STIRRED_K_BY_ICE
        )
        self._grid, self._molten_pieces = self._grid._replace(pieces=pieces), pieces
        if math.isfinite(solid.stirred_above):
            self._molten_pieces = tabulated(solid, body, _MOLTEN_K)[0]
        self._grid.nodes["piece"] = firsts[mesh.regions]
        self._grid.network.put(WEIGHT, 1 / pieces["k"][firsts][mesh.regions])

    def _first_step(self, stage: Stage, conductance: float) -> float:
        layer, width = self._solid.layer, self._mesh.outermost
        times = [stage.duration]
        if conductance:
            film = min(conductance, 100 * layer.k.y.max() / width * self._mesh.volumes.size)
            times.append(layer.usual_capacity * width / film)
        if stage.generation:
            times.append(layer.usual_capacity * self._span / abs(stage.generation))
        return _FIRST_STEP * self._flow_change * (min(times) if min(times) < math.inf else 1.0)

    @property
    def _first_step_for_covers(self) -> float:
        layer, times = self._solid.layer, [math.inf]
        for cover in self._solid.covers:
            heat = cover.layer.usual_capacity * cover.layer.thickness
            if heat > _HEAVY_COVER * layer.usual_capacity * self._solid.least_reach:
                times.append(_SOONER * cover.layer.thickness**2 / cover.layer.diffusivities[1])
        return _FIRST_STEP * self._flow_change * min(times)

    def _too_long(self) -> Unsolvable:
        if not self._solid.repeats:
            return Unresolved("the solver cannot reach its accuracy")
        cycles = len(self.passages) // len(self._solid.stages)
        return Unresolved(
            f"the stages have repeated {cycles:,} times, which is too many to follow, and have not "
            "settled; give one stage with their mean temperature and power"
        )
