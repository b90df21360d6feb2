"""Suggestions for a misspelt word."""

import difflib
from collections.abc import Iterable


def nearest(word: str, known: Iterable[str], most: int = 1) -> list[str]:
    """The likeliest of `known`: those that contain the word, and those spelt much like it."""
    wanted = word.strip().casefold()
    folded = {name.casefold(): name for name in known}
    alike = difflib.get_close_matches(wanted, folded, most)
    containing = sorted((name for name in folded if len(wanted) > 2 and wanted in name), key=len)
    slips = difflib.get_close_matches(wanted, alike, most, cutoff=0.8)
    ranked = dict.fromkeys([*slips, *containing, *alike])
    return [folded[name] for name in list(ranked)[:most]]


def did_you_mean(word: str, known: Iterable[str], most: int = 1, quote: str = "") -> str:
    """The end of a message: a suggestion, or nothing if none is near."""
    guesses = [f"{quote}{guess}{quote}" for guess in nearest(word, known, most)]
    return f"; did you mean {' or '.join(guesses)}?" if guesses else ""
