"""How long a spreadsheet program waits for a call.

This file is also copied into the LibreOffice extension, so it uses only the standard library.
"""

from __future__ import annotations

import os
import re
import traceback
from types import FrameType

REST = 5.0
"""Seconds without a call, after two failures in a row, before the next attempt."""

_USUAL = 20.0
# A check or an explanation of a real thing finds its range.
_SEARCHES = re.compile(r"SLAB(SOLVE|FIT|RANGE|(CHECK|EXPLAIN)\W+(HOW|COREDOSE))")
_TRIALS = 15  # a search makes many calls, so it gets this many times as long


def seconds_allowed(name: str, first_argument: object) -> float:
    """SLABWHY's first argument may name a search."""
    try:
        seconds = float(os.environ["XLSLAB_TIMEOUT"])
    except (KeyError, ValueError):
        seconds = _USUAL
    start = f"{name} {first_argument}"[:60].upper()
    return seconds * (_TRIALS if _SEARCHES.search(start) else 1)


def is_compiling(frame: FrameType | None) -> bool:
    """Say whether a thread that is at this frame is loading or compiling the solver."""
    modules = (str(own.f_globals.get("__name__")) for own, _ in traceback.walk_stack(frame))
    return any(module.partition(".")[0] == "numba" for module in modules)
