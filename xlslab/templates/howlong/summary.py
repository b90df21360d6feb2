"""The sentence at the top: the answer, its range, the way to narrow that, and the conditions."""

from xlslab.templates.howlong.inputs import IS_PLANE, STAGES
from xlslab.templates.howlong.results import ASKED, DOSED
from xlslab.templates.parts.form import Form
from xlslab.templates.parts.quantities import LENGTH, POWER, TEMPERATURE
from xlslab.templates.parts.surroundings import in_words
from xlslab.templates.parts.words import checked, duration, has_word, rounded, sentence, time_unit

_NARROW = 1.1  # the high end over the low, below which a time deserves a third figure


def add(form: Form) -> None:
    form.define(
        "has_range",
        "IF(ISNUMBER(asked_low),IF(ISNUMBER(asked_high),asked_high>asked_low,TRUE),FALSE)",
    )
    answer = sentence(
        "{reached}{temperatures}{dosed}{advice}{conditions}",
        reached=f'IF(target="","",IF(ISNUMBER(seconds),{_reached(form)},{_never()}))',
        temperatures=_temperatures(),
        dosed=_dosed(),
        advice="advice",
        conditions=_conditions(),
    )
    dose = checked(DOSED)
    form.doubt(
        f'AND(ISNUMBER(dose_seconds),{dose}<>"",{checked(ASKED)}="")', f"LEFT({dose},LEN({dose})-2)"
    )
    form.doubt(
        f"AND(ABS(target_si)<1E-9,{has_word('material', 'water', 'ice')})",
        '"At the melting point it has yet to freeze or melt; for that, set the target beyond it"',
    )
    form.finish("is_answered", answer, ASKED)


def _reaches() -> str:
    return f'IF(ISNUMBER(target_value),"reaches "&{TEMPERATURE.in_words("target_value")},aim)'


def _reached(form: Form) -> str:
    is_narrow = f"IF(ISNUMBER(most_seconds),most_seconds<={_NARROW}*N(least_seconds),FALSE)"
    form.define("time_figures", f"IF({is_narrow},3,2)")
    symbol, length = time_unit("N(seconds)")
    time, least, most = (
        rounded(f"{name}seconds/{length}", "time_figures") for name in ("", "least_", "most_")
    )
    pieces = {"least": least, "most": most, "unit": symbol}
    between = sentence(", and likely between {least} and {most} {unit}", **pieces)
    or_never = sentence("; it may take as little as {least} {unit}, or never get there", **pieces)
    return sentence(
        "The core {reaches} after {about}{time} {unit}{spread}. ",
        reaches=_reaches(),
        about='IF(has_range,"about ","")',
        time=time,
        unit=symbol,
        spread=f'IF(has_range,IF(ISNUMBER(most_seconds),{between},{or_never}),"")',
    )


def _never() -> str:
    final = TEMPERATURE.in_words(TEMPERATURE.from_si("final_si"), 3)
    soonest = sentence(", though it may after {t} or more", t=duration("least_seconds", figures=2))
    return sentence(
        "The core {likely}never {reaches}{soonest}{ends}. ",
        likely='IF(has_range,"most likely ","")',
        reaches=_reaches(),
        soonest=f'IF(has_range,{soonest},"")',
        ends=f'IF(ISNUMBER(final_si),"; it ends at about "&{final},"")',
    )


def _temperatures() -> str:
    """The range is that of the main question, so it goes with these only if there is no target."""
    low, high = (rounded(TEMPERATURE.from_si(f"asked_{end}"), 3) for end in ("low", "high"))
    spread = sentence(
        ", and likely between {low} and {high} {unit}", low=low, high=high, unit=TEMPERATURE.unit
    )
    then = sentence(
        "After {t} the core is at {T}{spread}. ",
        t=duration("t_si"),
        T=TEMPERATURE.in_words("temperature", 3),
        spread=f'IF(AND(target="",has_range),{spread},"")',
    )
    peaks = sentence(
        "The core peaks at {peak}{spread}. ",
        peak=TEMPERATURE.in_words("peak", 3),
        spread=f'IF(AND(target&t="",has_range),{spread},"")',
    )
    has_peak = 'AND(ISNUMBER(peak),OR(AND(is_staged,N(peak_si)>Ti_si),target&t=""))'
    return f'IF(ISNUMBER(temperature),{then},"")&IF({has_peak},{peaks},"")'


def _dosed() -> str:
    slow = sentence(", but at the slow end only {n}", n=rounded("dose_low", 2))
    dosed = sentence(
        "It has {n} log reductions after {t}{slow}. ",
        n="log_reductions",
        t=duration("dose_seconds"),
        slow=f'IF(COUNT(dose_low,dose_high)=2,IF(dose_low<dose_high,{slow},""),"")',
    )
    undosed = 'IF(log_reductions="","","It does not reach that many log reductions. ")'
    return f"IF(ISNUMBER(dose_seconds),{dosed},{undosed})"


def _conditions() -> str:
    plain = 'IF(shape="cylinder","a long ","a ")&shape'
    length = f'" and "&{LENGTH.in_words("length_value")}&" long"'
    shape = sentence(
        "{kind}, {size} {across}",
        kind=f'IF(shape="insulated","a slab with one face exposed",{plain})',
        size=LENGTH.in_words("size_value"),
        across=f'IF({IS_PLANE},"thick","across")&IF(length_ignored="",{length},"")',
    )
    later = (f'IF(surroundings_{n}="","",", then "&surroundings_{n})' for n in range(2, STAGES + 1))
    count = "COUNTA(readings_column)"
    return sentence(
        "That is {material} ({body}){wrapped}{powered}, from {Ti} in {around}{Tinf}{later}{read}.",
        material="material",
        body=f'IF(thing="",{shape},thing)',
        wrapped='IF(wrap="",""," in "&wrap)',
        powered=f'IF(N(power_value)=0,""," with "&{POWER.in_words("power_value")})',
        Ti=TEMPERATURE.in_words("Ti_value"),
        around=in_words("surroundings"),
        Tinf=f'IF(Tinf="",""," at "&{TEMPERATURE.in_words("Tinf_value")})',
        later="&".join(later),
        read=f'IF({count}=0,"",", with "&{count}&IF({count}=1," reading"," readings"))',
    )
