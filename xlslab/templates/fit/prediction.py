"""Another size, time or temperature, from the fitted values."""

from xlslab.templates.fit import part
from xlslab.templates.fit.model import is_unknown
from xlslab.templates.parts.page import Field, Page
from xlslab.templates.parts.rules import NOT_NEGATIVE, NUMBER, POSITIVE
from xlslab.templates.parts.words import clause, duration, fixed, rounded, sentence

_INPUTS = [
    Field("Size", "predict_size", None, "m", POSITIVE),
    Field("Initial temperature", "predict_Ti", None, "°C", NUMBER),
    Field("Ambient temperature", "predict_Tinf", None, "°C", NUMBER),
    Field("Time since the plunge", "predict_t", None, "s", NOT_NEGATIVE),
    Field("Target temperature", "predict_target", None, "°C", NUMBER),
]
_SIZE = 'IF(predict_size="",size_used,predict_size)'
_TI = 'IF(predict_Ti="",Ti_used,predict_Ti)'
_TINF = 'IF(predict_Tinf="",IF(is_logged,mean_ambient,Tinf_used),predict_Tinf)'
_REST = f"{_TI},{_TINF},h_used,k_used,rho_used,cp_used,pos_used,shape"
# These two are shares of the readings' range, by which a temperature lies beyond them.
_NOISE = 0.01  # within this, the readings have shown it
_FAR = 1 / 3  # beyond this is far: nearly every log stops somewhat short of its ambient


def add(page: Page) -> None:
    page.fields("B21", "Predict: a blank is as in the fit", _INPUTS)
    T, t = f"SLABT({_SIZE},predict_t,{_REST})", f"SLABTIME(predict_target,{_SIZE},{_REST})"
    fields = [
        Field(
            label,
            name,
            f'=IF(AND(is_fitted,{given}<>""),IFERROR({call}+0,"none"),"–")',
            unit,
            None,
            "0.0#",
            True,
        )
        for label, name, given, call, unit in (
            ("Temperature at that time", "predicted_temperature", "predict_t", T, "°C"),
            ("Time to the target", "predicted_time", "predict_target", t, "s"),
        )
    ]
    page.fields("G21", "Prediction, from the fitted values", fields)
    at = sentence(
        " It is at {T} °C after {t}.", T=fixed("predicted_temperature", 2), t=duration("predict_t")
    )
    reaches = f'" It reaches "&predict_target&" °C after "&{duration("predicted_time")}&"."'
    misses, never = "The fitted curve misses that target.", "It never reaches that target."
    never = f'IF(predict_target="","",IF({is_unknown("Tinf")}," {misses}"," {never}"))'
    words = sentence(
        "With h = {h} W/m²K, take a size of {size} m, from {Ti} °C in {Tinf} °C."
        "{at}{reaches}{caveat}",
        h=rounded("h_used"),
        size=rounded(_SIZE),
        Ti=rounded(_TI),
        Tinf=rounded(_TINF),
        at=f'IF(ISNUMBER(predicted_temperature),{at},"")',
        reaches=f"IF(ISNUMBER(predicted_time),{reaches},{never})",
        caveat=_caveat(),
    )
    is_asked = 'AND(is_fitted,predict_t&predict_target<>"")'
    unusable = '"An input of the prediction is not a number in its range."'
    is_sound = f'ISNUMBER(SLABT({_SIZE},IF(predict_t="",1,predict_t),{_REST})+predict_target)'
    page.put(
        "G24:L26",
        f'=IF({is_asked},IF({clause("can_predict", is_sound)},{words},{unusable}),"")',
        "aside",
        name="prediction",
    )
    note = (
        "In a real fluid h changes with size and temperature. In formulas of your own, use h_used "
        "and its like: h is only the guess."
    )
    page.put("B27:L27", note, "note", height=18)


def doubt() -> str:
    """Free convection and radiation fade as a body nears the ambient, which looks like its end."""
    words = sentence(
        "The fitted Tinf is {gap} K beyond the readings, so it may be far out, as may h and any "
        "prediction beyond them. Give Tinf if you know it.",
        gap=rounded(_beyond("Tinf_used"), 2, "Tinf_gap"),
    )
    return f'IF({_is_Tinf_far()}=TRUE,{clause("far_Tinf_words", words)},"")'


def _beyond(T: str) -> str:
    """How many K a temperature lies outside the readings; negative if it is among them."""
    return f"MAX(lowest_reading-{T},{T}-highest_reading)"


def _is_Tinf_far() -> str:
    is_far = f"{_beyond('Tinf_used')}>{_FAR:.3g}*{part.span()}"
    return clause("is_Tinf_far", f"AND({is_unknown('Tinf')},{is_far})")


def _caveat() -> str:
    """Among its own readings a fitted curve is sound, even if its Tinf is not."""
    is_past = clause("is_past_readings", f'OR(predicted_time="none",{_passes(0, _NOISE)})')
    is_changed = 'predict_size&predict_Ti&predict_Tinf<>""'
    is_unseen = f'OR(AND(predict_Tinf="",{is_past}),AND({is_changed},{_is_Tinf_far()}))'
    is_doubtful = clause("is_doubtful", f"AND({is_unknown('Tinf')},{is_unseen})")
    is_far = f'AND(predict_Ti&predict_Tinf="",predicted_time<>"none",{_passes(_FAR, _FAR)})'
    on_Tinf = " That is doubtful, as it rests on the fitted Tinf."
    on_h = " That takes h to stay the same after the last reading, but in still air it falls."
    return f'IF({is_doubtful},"{on_Tinf}",IF({clause("is_far_on", is_far)},"{on_h}",""))'


def _passes(*shares: float) -> str:
    """Whether the target, or the predicted temperature, lies beyond the readings by its share."""
    tests = (
        f"IF(ISNUMBER({T}),{_beyond(T)}>{share:.3g}*{part.span()},FALSE)"
        for T, share in zip(("predict_target", "predicted_temperature"), shares, strict=True)
    )
    return clause("passes_readings", f"OR({','.join(tests)})")
