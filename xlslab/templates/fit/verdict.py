"""How good the fit is, by the size of its residuals and by how far its answer drifts.

The size is the rms as a share of the readings' range. The drift is how far the first unknown moves
between the two halves of the log.
"""

from xlslab.templates.fit import part
from xlslab.templates.fit.model import modelled, points
from xlslab.templates.parts.page import Page
from xlslab.templates.parts.words import clause, rounded, sentence

TRY_HOWLONG = "For a drink or a food, use the readings of the howlong template."
"""One fixed h cannot follow their evaporation, radiation and free convection."""

# The residuals' rms, as a share of the readings' range. Real ones always have some pattern.
_CLOSE, _WRONG = 0.005, 0.02
_STEADY, _HOPELESS = 0.05, 0.05  # the drift that excuses a pattern, and the rms that nothing does
_PATTERNED = 0.5  # the correlation of neighbouring residuals


def add_halves(data: Page) -> None:
    """The first unknown, from each half of the charts' readings. All else stays as fitted."""
    data.row("B41", ("Half of the log", "Unknown", "Value"), "header")
    for row, half, side in ((42, "first", "<="), (43, "second", ">")):
        is_in_half = f"({points('I')}{side}(first_row-1+last_row)/2)"
        readings = f'IF(({points("M")}<>"")*{is_in_half},{points("K")},"")'
        call = f'SLABFIT(INDEX(fitted,1,1),{readings},"{{name}}",{{arguments}})'
        data.put(f"B{row}", half)
        fit = modelled(call, points("O"), "_used", "start_used")
        data.array(f"C{row}:D{row}", f'=IF(is_fitted,IFERROR({fit},"–"),"–")')
        data.name(f"{half}_half", f"D{row}")


def is_wrong() -> str:
    """Large residuals with a pattern condemn the model, unless both halves give one answer."""
    is_steady = f"IF(ISNUMBER({_drift()}),AND({_drift()}<{_STEADY},{_size()}<{_HOPELESS}),FALSE)"
    return clause(
        "is_wrong", f"AND(is_fitted,{_size()}>={_WRONG},correlation>{_PATTERNED},NOT({is_steady}))"
    )


def _size() -> str:
    return clause("rms_share", f"rms/{part.span()}")


def _drift() -> str:
    moved = "ABS((second_half-first_half)/INDEX(fitted,1,2))"
    return clause("drift_share", f'IF(INDEX(fitted,1,1)="start","–",{moved})')


def in_words() -> str:
    size = _size()
    wrong = (
        '"They follow a pattern, so the model is wrong for these readings: check the start, shape, '
        f'position and ambient. "&{part.advice(TRY_HOWLONG)}'
    )
    patterned = '"They follow a pattern, but both halves of the log agree, so that is a fair fit."'
    large = f'IF(correlation>{_PATTERNED},{patterned},"The readings are noisy, with no pattern.")'
    fair = f'IF({size}<{_WRONG},"That is a fair fit.",IF({is_wrong()},{wrong},{large}))'
    grade = f'IF({size}<{_CLOSE},"That is a close fit.",{fair})'
    drift = sentence(
        " From the first half of the log to the second, {name} moves by {share}%, "
        "from {first} to {second}.",
        name="INDEX(fitted,1,1)",
        share=rounded(f"100*{_drift()}", 2),
        first=rounded("first_half"),
        second=rounded("second_half"),
    )
    unsettled = '" One half of the log alone does not determine "&INDEX(fitted,1,1)&"."'
    return sentence(
        "The residuals' rms is {rms} K, {share}% of the range. {grade}{drift}",
        rms=rounded("rms", 2),
        share=rounded(f"100*{size}", 2),
        grade=grade,
        drift=f'IF(INDEX(fitted,1,1)="start","",IF(COUNT(first_half,second_half)=2,IFERROR({drift},""),{unsettled}))',
    )
