"""Runs on finer and finer meshes, with shorter and shorter steps, until two agree on the answer.

They must agree at slightly earlier times too, because they could cross by chance. The answer is
then extrapolated from the last two. With melting or a peak in cp it is not: the mesh is narrowed at
the fronts instead, and the steps stop halving once they are accurate enough. A value that changes
steeply need only agree for a time 0.2% away. After ten halvings the result is an error.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from xlslab.conduction import Array
from xlslab.conduction.layered.body import Body, Unresolved
from xlslab.conduction.layered.findings import Finding
from xlslab.conduction.layered.nonlinear import convergence, fronts, periodic
from xlslab.conduction.layered.nonlinear.march import March, Stops, fixed_stops, halved_steps
from xlslab.conduction.layered.nonlinear.mesh import Mesh
from xlslab.conduction.layered.nonlinear.model import Tables
from xlslab.conduction.layered.nonlinear.run import Run, Solution
from xlslab.conduction.layered.nonlinear.start import initial_enthalpies
from xlslab.conduction.layered.nonlinear.stepping import ENTHALPY, Control
from xlslab.conduction.layered.nonlinear.tolerances import allowed_error

F = TypeVar("F", bound=Finding)

_FIRST_TOLERANCE = 5e-3  # of the span, for a step on the coarsest mesh
_FINEST_TOLERANCE = 5e-4  # with latent heat, whose accuracy this is
_SHORTEST_STEP = 2e-3  # of the wait, on the coarsest mesh
_SLACK = 0.03  # of the accuracy, for Newton's method
_UNTOUCHED = 14  # √(αt), beyond which nothing reaches into an infinite layer
_USUAL_WAIT = 1e3  # s
_MOST_HALVINGS = 10
_FIRST_EXCESS = 2.0  # it stands in until there is a gap to measure, and narrows fronts the least
_MOST_RESTARTS = 12
_EARLIEST = 0.02  # of the wait
_WAIT_MARGIN = 4  # times sooner than a mesh was made for, that it still serves
# In nodes times iterations, of which a second holds some 5e7, for every so many corners.
_MOST_WORK, _CORNERS = 3e9, 2000


def resolved(body: Body, times: Array | None, end: float, ask: Callable[[Solution], F]) -> F:
    """Give what `ask` finds, to the body's accuracy.

    It samples at `times`, if known, up to `end`.
    """
    wait = _typical_wait(body) if times is None else _shortest_wait(body, times)
    tables = Tables(_cut_short(body, end))
    span = _least_span(body, wait if times is None else end)
    for _ in range(_MOST_RESTARTS):
        control = Control(_FIRST_TOLERANCE, _SLACK * body.accuracy, span, _SHORTEST_STEP * wait)
        finding = _refined(tables, control, wait, ask)
        # A search in time only learns how sharp a mesh it needs from its answer.
        if (needed := _shortest_wait(body, finding.t)) >= wait / _WAIT_MARGIN:
            return finding
        if wait < _instant(body, finding):
            return finding
        wait = max(needed, 1e-3 * wait) / 2
    raise Unresolved("the solver cannot reach its accuracy")


def _refined(tables: Tables, control: Control, wait: float, ask: Callable[[Solution], F]) -> F:
    """Refine until the finding converges, or until it shows that it needs a shorter `wait`."""
    body = tables.body
    # On a step in Ti, two cells first mix by their sizes, to a temperature that is never real.
    earliest = _EARLIEST * wait if body.profile and body.profile.steps.size else 0
    run = _run(Mesh.coarsest(body, wait), tables, control, None)
    solution = Solution(run, None, earliest, wait)
    findings, worst = [ask(solution)], []
    excess = np.full(findings[0].t.size, _FIRST_EXCESS)
    for _ in range(_MOST_HALVINGS):
        finding, coarser = findings[-1], solution
        if _shortest_wait(body, finding.t) < wait / _WAIT_MARGIN:
            return finding
        # With latent heat, steps that are this accurate leave only the mesh to refine.
        halves_steps = not body.has_latent_heat or control.tolerance > _FINEST_TOLERANCE
        tolerance = control.tolerance / (4 if halves_steps else 1) if body.has_fronts else math.inf
        control = control._replace(tolerance=tolerance, shortest=control.shortest / 2)
        mesh = _finer_mesh(coarser.run, finding, excess)
        run = _run(mesh, tables, control, coarser.run, halves_steps=halves_steps)
        solution = Solution(run, coarser.run, earliest, float(finding.t.max(initial=wait)))
        # Only the values of earlier findings are kept, or every run would stay in memory.
        findings[-1:] = replace(finding, transient=None), ask(solution)
        excess = convergence.excess(solution, coarser, findings)
        worst.append(float(excess.max()))
        if convergence.has_converged(body, worst):
            return replace(findings[-1], error=_error(solution, findings[-1]))
    raise Unresolved("the solver cannot reach its accuracy")


def _finer_mesh(run: Run, finding: Finding, excess: Array) -> Mesh:
    """Halve the run's mesh, and narrow it at the fronts that spoil any value."""
    is_unmet = (finding.t > 0) & ~(excess <= 1)
    if not (run.body.has_fronts and is_unmet.any()):
        return run.mesh.halved(np.zeros(0, np.intp), np.zeros(0))
    t = convergence.checked_times(run.body, finding.t[finding.t > 0])[:, is_unmet[finding.t > 0]]
    nodes, widths = fronts.narrower(run, t.ravel(), np.tile(excess[is_unmet], len(t)))
    # Where only the gap between two meshes shows a front's error, they must differ there.
    by_gap_alone = convergence.are_many(finding.t) or not run.body.has_latent_heat
    return run.mesh.halved(nodes, widths, at_fronts_too=by_gap_alone)


def _error(solution: Solution, finding: Finding) -> float:
    """Give the error that is allowed in the finding's own values, for a search that uses them."""
    if finding.sought:
        return solution.accuracy * float(np.nan_to_num(finding.values).min())
    return allowed_error(solution, finding)


def _run(
    mesh: Mesh, tables: Tables, control: Control, coarser: Run | None, *, halves_steps: bool = False
) -> Run:
    body, model = mesh.body, tables.model(mesh)
    corners = np.union1d(body.corners, [body.period])
    usual_stops = fixed_stops(corners)
    if coarser:
        usual_stops = halved_steps(coarser.march) if halves_steps else coarser.march.step_ends

    def march_from(H: Array, stops: Stops | None = None) -> March:
        own = control._replace(tolerance=math.inf) if stops else control
        return March(body, model, own, H, stops or usual_stops, _MOST_WORK * _length(body))

    if not body.period:
        H, before = initial_enthalpies(mesh)
        return Run(mesh, march_from(H), before, control.tolerance)
    if coarser:
        guess = mesh.carried_over(coarser.mesh, coarser.march.initial[ENTHALPY])
    else:
        guess = initial_enthalpies(mesh)[0]
    march = periodic.settled(mesh, march_from, guess)
    return Run(mesh, march, march.initial[ENTHALPY], control.tolerance)


def _length(body: Body) -> float:
    return 1 + body.corners.size / _CORNERS


def _shortest_wait(body: Body, times: Array) -> float:
    """Give the shortest time from a jump to a result, or from one corner to the next."""
    times = times[times > 0]
    corners = body.corners[body.corners < (body.period or times.max(initial=0))]
    return float(np.append(np.diff(corners), body.since_jump(times)).min(initial=np.inf))


def _typical_wait(body: Body) -> float:
    """Guess the shortest wait, for a search in time that has yet to find its answer."""
    layers = body.diffusing_layers
    crossing = sum(x.thickness / np.sqrt(x.diffusivities[1]) for x in layers) ** 2 or _USUAL_WAIT
    usual = min(0.1 * crossing, _USUAL_WAIT) * (
        1e-3 if body.profile and body.profile.steps.size else 1
    )
    return float(np.diff(body.corners).min(initial=usual))


def _instant(body: Body, finding: Finding) -> float:
    """Give a wait so short that a mesh for it would be lost in the rounding of depths."""
    fastest = max((layer.diffusivities[1] for layer in body.diffusing_layers), default=1)
    return float((1e-7 * finding.places.depth.max()) ** 2 / fastest)


def _least_span(body: Body, end: float) -> float:
    """Give a floor for the span. A flux or a source can widen it, as only the solve will tell."""
    return max(body.driving_span(max(end, body.period)) or 1e-2, 1e-7)


def _cut_short(body: Body, end: float) -> Body:
    if not body.is_endless:
        return body
    *others, last = body.layers
    known = max(body.profile.x[-1] - body.edges[-2], 0) if body.profile else 0
    thickness = known + _UNTOUCHED * np.sqrt(last.diffusivities[1] * end)
    return replace(body, layers=(*others, replace(last, thickness=thickness)))
