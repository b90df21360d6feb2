"""Values between the nodes, and on which side of a melting front a depth lies. Compiled.

A whole cell stays at the melting point while a front crosses it. Its molten share says where the
front lies in it, so a place crosses the melting point just as the front passes.
"""

from typing import NamedTuple

from xlslab.conduction import Array, Indices
from xlslab.conduction.compiling import compiled, inner

SOLID, MELTING, LIQUID = -1, 0, 1


class Melt(NamedTuple):
    """This describes a layer that has a sharp melting point."""

    solid: float
    """It starts to melt at this enthalpy."""
    latent: float
    trace: float
    """A molten share this close to 0 or 1 counts as that."""
    first_node: int
    last_node: int


@compiled
def interpolate(
    field: Array,
    nodes: Array,
    sides: Indices,
    points: int,
    rows: Indices,
    elements: Indices,
    depths: Array,
    results: Array,
) -> None:
    """Interpolate through so many nearest nodes. `sides` has the ends of each node's layer."""
    for n in range(len(results)):
        lowest, highest = sides[elements[n], 0], sides[elements[n], 1]
        first = max(min(elements[n] + 1 - points // 2, highest + 1 - points), lowest)
        end = min(first + points, highest + 1)
        # Differences from one node, so that a level stretch stays exactly level.
        level = total = field[rows[n], elements[n]]
        for own in range(first, end):
            weight = 1.0
            for other in range(first, end):
                if other != own:
                    weight *= (depths[n] - nodes[other]) / (nodes[own] - nodes[other])
            total += weight * (field[rows[n], own] - level)
        results[n] = total


@compiled
def find_phases(
    H: Array,
    melt: Melt,
    nodes: Array,
    rows: Indices,
    elements: Indices,
    depths: Array,
    phases: Array,
) -> None:
    """Find the phase at each depth.

    A cell that is partly molten holds a front, unless its neighbours are partly molten too.
    """
    solid, latent, trace, first, last = melt
    for n in range(len(phases)):
        cell, row = elements[n], rows[n]
        if depths[n] > (nodes[cell] + nodes[cell + 1]) / 2:
            cell += 1
        before, after = max(cell - 1, first), min(cell + 1, last)
        front, back = (nodes[before] + nodes[cell]) / 2, (nodes[cell] + nodes[after]) / 2
        along = (depths[n] - front) / (back - front)
        ahead = min(max((H[row, before] - solid) / latent, 0), 1)
        behind = min(max((H[row, after] - solid) / latent, 0), 1)
        # At a layer's side, whatever differs from the cell's one neighbour lies outermost.
        ahead, behind = (
            1 - behind if cell == first else ahead,
            1 - ahead if cell == last else behind,
        )
        phases[n] = _phase((H[row, cell] - solid) / latent, ahead, behind, along, trace)


@inner
def _phase(share: float, ahead: float, behind: float, along: float, trace: float) -> int:
    if share <= trace:
        return SOLID
    if share >= 1 - trace:
        return LIQUID
    if ahead > behind + 0.5:
        return LIQUID if along < share else SOLID
    if behind > ahead + 0.5:
        return SOLID if along < 1 - share else LIQUID
    if max(ahead, behind) <= trace:  # the last of the liquid, between two fronts
        return LIQUID if abs(along - 0.5) < share / 2 else SOLID
    if min(ahead, behind) >= 1 - trace:
        return SOLID if abs(along - 0.5) < (1 - share) / 2 else LIQUID
    return MELTING
