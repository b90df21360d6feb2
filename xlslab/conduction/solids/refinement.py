"""The exact solution if there is one, or else finer and finer marches until two agree."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlslab.conduction import Array
from xlslab.conduction.layered import phases
from xlslab.conduction.solids import product
from xlslab.conduction.solids.history import History
from xlslab.conduction.solids.lines import Spacing, first_width
from xlslab.conduction.solids.mesh import Mesh
from xlslab.conduction.solids.queries import Crossings, Doses, Finding, Query, Temperatures
from xlslab.conduction.solids.solid import Place, Solid
from xlslab.conduction.solids.thin import lag_of_covers, without_thin_covers

_FIRST_FLOW_CHANGE = 0.4  # the share by which heat flows may change in a step, on the coarsest mesh
# The meshes that are tried, by the number of axes. The fewer, the less that accuracy costs.
_FINENESSES = (8, 16, 32, 64), (4, 8, 16, 32, 64), (2, 4, 6, 8, 12, 16, 24), (1, 2, 3, 4, 6, 8, 12)
_FINENESSES_WITH_LATENT = 1, 3, 4, 6, 8  # for three axes, where 1 and 2 can agree by chance
_FIRST_OF_REPEATS = (2, 4), (2,), (1,), ()  # they take many steps, so coarser meshes come first
# Largest error allowed in the finer of two meshes, as a multiple of the tolerance. Extrapolation
# removes nearly all of a smooth error, but not the stairs that a front leaves.
_ERROR, _ERROR_WITH_FRONTS = 1.0, 0.8
# The error goes with this power of the widths and the steps. Behind a front it is from 1 to 2.
_ORDER, _ORDER_WITH_LATENT = 2, 1.5
# Work is counted in nodes times steps, of which a second holds about a million.
_MOST_FIRST_WORK, _MOST_WORK = 1.5e6, 4e6
_MOST_SECOND_WORK = 1e7  # beyond this a nearer mesh comes second, lest a call take a minute
# The core and the nearest face hardly feel a far face, and the mean only feels its share of heat.
_STRETCHES = {Place.CORE: 1.3, Place.SURFACE: 1, Place.MEAN: 0.75}
_MOST_LAG = 0.003  # of a result's time, by which thin covers may delay any place but the core
_MOST_RESTARTS = 3
_WIDTH_MARGIN = 1.5  # times the width that is wanted at the faces, which a mesh may have


class Solution(NamedTuple):
    values: Array
    times: Array
    history: History
    solid: Solid
    """The solid as it was solved, which has no covers if they were all thin."""
    error: float = 0
    """About the error in the values, for a search that uses them."""
    excess: float = 0
    """The factor by which the values may miss the promised accuracy, if it is above 1."""


def solve(query: Query, *, is_rough: bool = False) -> Solution:
    """Answer a query. A rough answer is from the coarsest mesh alone, and errs by a few percent."""
    solid = query.solid
    if not solid.Ti > solid.stirred_above:
        return _conducting(query, is_rough)
    # A liquid has one temperature until it starts to freeze.
    unfrozen = phases.between(solid.layer, math.nextafter(solid.stirred_above, math.inf), math.inf)
    liquid = replace(solid, layer=unfrozen, stirred_above=-math.inf)
    liquid = without_thin_covers(liquid, is_stirred=True)
    stirred = _refined(query, liquid, is_rough, is_one_node=not liquid.covers)
    is_liquid = stirred.times <= _start_of_freezing(query, stirred.history)
    if is_liquid.all():
        return stirred
    frozen = _conducting(query, is_rough)
    values, times = np.where(is_liquid, stirred[:2], frozen[:2])
    return frozen._replace(values=values, times=times)


def _conducting(query: Query, is_rough: bool) -> Solution:
    thin = without_thin_covers(query.solid, is_stirred=False)
    solution = _solved_as(query, thin, is_rough)
    times = solution.times[(query.places != Place.CORE) & (solution.times > 0)]
    wait = solution.history.since_change(times).min(initial=math.inf)
    if thin is not query.solid and lag_of_covers(query.solid) > _MOST_LAG * wait:
        return _solved_as(query, query.solid, is_rough)
    return solution


def _solved_as(query: Query, solid: Solid, is_rough: bool) -> Solution:
    if not product.applies(solid):
        return _refined(query, solid, is_rough)
    values, times, _, history = query.ask(product.Product(solid))
    return Solution(values, times, history, solid)


def _start_of_freezing(query: Query, history: History) -> float:
    point = query.solid.stirred_above
    if not history.T.min() <= point:
        return math.inf
    freezing = Crossings(query.solid, np.array([Place.CORE]), np.array([point]), -np.ones(1))
    return float(np.nan_to_num(freezing.ask(history).values[0], nan=math.inf))


def _refined(query: Query, solid: Solid, is_rough: bool, *, is_one_node: bool = False) -> Solution:
    """Answer the query from marches of this form of its solid."""
    axes = 0 if is_one_node else len(solid.axes)
    width = first_width(solid, min(stage.duration for stage in solid.stages)) if axes else None
    stretch = min(_STRETCHES.get(place, 0) for place in set(query.places.tolist()))
    first, *finer = _finenesses(solid, axes)
    order = _ORDER_WITH_LATENT if axes and solid.layer.has_latent_heat else _ORDER
    spacing = Spacing(width, first, stretch, bool((query.places == Place.SURFACE).all()))
    fine, work = _run(query, solid, spacing, _MOST_FIRST_WORK)
    for _ in range(_MOST_RESTARTS):
        # Only a solve tells how soon after a change a result lies, and so what mesh it needs.
        wanted = _wanted_width(query, solid, fine)
        if spacing.first is None or spacing.first <= _WIDTH_MARGIN * wanted:
            break
        spacing = spacing._replace(first=wanted)
        fine, work = _run(query, solid, spacing, _MOST_FIRST_WORK)
    if is_rough:
        return Solution(fine.values, fine.times, fine.history, solid)
    if finer[0] > first + 1 and work * (finer[0] / first) ** (axes + 1) > _MOST_SECOND_WORK:
        finer.insert(0, (first + finer[0]) // 2)
    for fineness, following in zip(finer, [*finer[1:], math.inf], strict=True):
        coarse, ratio = fine, fineness / spacing.fineness
        spacing = spacing._replace(fineness=fineness)
        fine, work = _run(query, solid, spacing, math.inf)
        errors = (coarse.values - fine.values) / (ratio**order - 1)  # by Richardson's rule
        excess = _excess(solid, coarse, fine, errors)
        if excess <= 1 or work * (following / fineness) ** (axes + 1) > _MOST_WORK:
            break
    values, error = _extrapolated(query, fine, errors), float(fine.allowed.min()) / 10
    return Solution(values, fine.times, fine.history, solid, error, excess)


def _finenesses(solid: Solid, axes: int) -> tuple[int, ...]:
    if axes == 3 and solid.layer.has_latent_heat and not solid.repeats:
        return _FINENESSES_WITH_LATENT
    return (_FIRST_OF_REPEATS[axes] if solid.repeats else ()) + _FINENESSES[axes]


def _run(query: Query, solid: Solid, spacing: Spacing, most_work: float) -> tuple[Finding, float]:
    from xlslab.conduction.solids.march import March  # only a march needs Numba

    flow_change = _FIRST_FLOW_CHANGE / spacing.fineness
    march = March(solid, Mesh(solid, spacing), flow_change, query.watch(), most_work)
    return query.ask(march), march.work


def _wanted_width(query: Query, solid: Solid, finding: Finding) -> float:
    if solid.stirred_above == -math.inf:
        return math.inf
    # The core feels only the whole of what has entered, unless a front has come part of the way.
    history, is_outer = finding.history, query.places != Place.CORE
    is_outer = (is_outer | solid.layer.has_latent_heat) & (finding.times > 0)
    waits = history.since_change(finding.times[is_outer & ~np.isnan(finding.values)])
    lengths = np.diff([passage.start for passage in history.passages])
    waits = np.append(waits, lengths)
    return first_width(solid, float(waits[waits > 0].min(initial=math.inf)))


def _excess(solid: Solid, coarse: Finding, fine: Finding, errors: Array) -> float:
    """Give the greatest of the finer finding's errors, over the error that will do."""
    if (np.isnan(coarse.values) != np.isnan(fine.values)).any():
        return math.inf
    most = _ERROR_WITH_FRONTS if solid.has_fronts else _ERROR
    return float(np.nan_to_num(abs(errors) / fine.allowed).max() / most)


def _extrapolated(query: Query, fine: Finding, errors: Array) -> Array:
    values = fine.values - np.nan_to_num(errors).clip(-fine.allowed, fine.allowed)
    if isinstance(query, Temperatures):
        return values.clip(*query.solid.bounds)
    return np.maximum(values, fine.values / 2) if isinstance(query, Doses) else values
