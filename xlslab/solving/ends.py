"""SLABRANGE: the two ends of the likely range of one call."""

from collections.abc import Sequence

from xlslab.calling.declaration import FUNCTIONS
from xlslab.calling.errors import Cause, Fault
from xlslab.calling.evaluation import Function, Outcome, refuse_misplaced
from xlslab.calling.prose import joined
from xlslab.solving.unknowns import Call


def likely_ends(function: Function, given: Sequence[object]) -> Outcome:
    """Give the low and the high end, or the call's own fault if no likely assumption cures that."""
    try:
        call = _single_call(function, given)
    except Fault as refusal:
        return Outcome.failure(refusal)
    plain = call.evaluate(call.given)
    likely, fault = plain.likely(), plain.first_fault()
    if not likely:
        assert fault
        return Outcome.failure(fault)
    ends = Outcome((2,))
    ends.values[:] = likely.low, likely.high
    ends.doubters, ends.explainer = plain.doubters, plain.explainer
    return ends


def _single_call(function: Function, given: Sequence[object]) -> Call:
    if not function.has_range:
        names = joined(name for name, other in FUNCTIONS.items() if other.has_range)
        raise Fault(Cause.UNUSABLE, f"only {names} have a range; got {function.name}")
    refuse_misplaced(function, given)
    call = Call.of(function, given)
    for name in (name for name, cells in call.ranges.items() if cells.size != 1):
        reason = f"{name} has {call.ranges[name].size:,} cells, but a range is that of one answer"
        raise Fault(Cause.UNUSABLE, f"{reason}; give one cell, and fill down")
    return call
