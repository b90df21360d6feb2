"""Inputs that have units, and are checked in the sheet's own words.

An input `x` has its number in `x_value`, even if it was typed with a unit, and in SI in `x_si`.
The Checks sheet holds those, the first `problem` with the inputs, and the sheet's own doubts.
"""

from dataclasses import replace
from typing import NamedTuple

from xlslab.templates.parts.page import Field, Page
from xlslab.templates.parts.quantities import DIFFERENCE, SYSTEMS, Dimension, add_units
from xlslab.templates.parts.rules import Rule
from xlslab.templates.parts.styles import GREYED
from xlslab.templates.parts.words import chain, checked, clause, no_answer

COLDEST = -273.150001  # absolute zero, with room for a conversion's rounding


class Unless(NamedTuple):
    """When an input is not used, as a formula, and why."""

    test: str
    why: str


class Form:
    def __init__(self, page: Page, system: str = "") -> None:
        """`system` is that of the sample. With none, each input has a unit of its own."""
        self.page, self.system = page, system
        self._values: dict[str, str] = {}
        self._problems: list[str] = []
        self._doubts: list[str] = []
        self._samples: list[str] = []

    def units(self) -> Field:
        return self.input("Units", "units", self.system, Rule.one_of(SYSTEMS))

    def input(
        self,
        label: str,
        name: str,
        value: float | str | None,
        rule: Rule,
        unit: Dimension | None = None,
        *,
        optional: bool = False,
        needed: bool = False,
        unless: Unless | None = None,
    ) -> Field:
        """A sample `value` is in our SI unit. Messages use the label up to any comma.

        An input with no sample may be left blank, unless it is `needed` while it is in use.
        """
        optional = optional or (value is None and not needed)
        tests = [f'{name}=""'] * optional + [unless.test] if unless else [f'{name}=""'] * optional
        skip = f"OR({','.join(tests)})" if len(tests) > 1 else "".join(tests) or "FALSE"
        if unless:
            self.ignore(name, f'IF({unless.test},"{unless.why}","")')
            skip = skip.replace(unless.test, f'{name}_ignored<>""')
        if not unit:
            self.cell(name, label.partition(",")[0], value, rule, None, skip)
            return Field(label, name, value, "", rule)
        number, symbol = f"{name}_value", '"delta "&' * (unit is DIFFERENCE) + unit.unit
        read = f"IFERROR(SLABUNIT({name},{symbol})+0,{name})"
        self.define(number, f'IF(ISTEXT({name}),{read},IF({name}="","",{name}))')
        self.define(f"{name}_si", f"IF(ISNUMBER({number}),{unit.to_si(number)},{number})")
        value = self.cell(number, label.partition(",")[0], value, rule, unit, skip)
        return Field(label, name, value, f'=IF(ISTEXT({name}),"",{unit.unit})', rule.or_text())

    def cell(
        self,
        cell: str,
        label: str,
        value: float | str | None,
        rule: Rule,
        unit: Dimension | None,
        skip: str,
    ) -> float | str | None:
        """Check an input unless `skip` holds, and give its sample in the units that are written."""
        symbol = f'&IF(ISNUMBER({cell})," "&{unit.unit},"")' if unit else ""
        typed = f'"{label}, "&{cell}{symbol}'
        fault = f'IF({cell}="","{label} needs ",{typed}&", must be ")&"{rule.wanted}"'
        self.refuse(f"IF({skip},FALSE,NOT({rule.test(cell)}))", fault)
        if unit and unit.us.offset:
            is_cold = f"IF(ISNUMBER({cell}),{unit.to_si(cell)}<{COLDEST},FALSE)"
            self.refuse(f"IF({skip},FALSE,{is_cold})", f'{typed}&", is below absolute zero"')
        return self.sample(cell, label, value, unit, skip)

    def sample(
        self,
        cell: str,
        label: str,
        value: float | str | None,
        unit: Dimension | None,
        skip: str = "FALSE",
    ) -> float | str | None:
        """Give a sample in the units that are written. It is doubted if they alone are changed."""
        if unit and unit.si != unit.us and self.system and isinstance(value, float | int) and value:
            value = unit.sample(value, self.system)
            self._samples.append(f'IF({skip},"",IF({cell}={value},"; {label}",""))')
        return value

    def chosen_unit(self, name: str, kind: str) -> Dimension:
        """Give the dimension of an input whose unit is chosen in the cell `{name}_unit`."""
        for column, part in enumerate(("factor", "offset"), 2):
            self.define(
                f"{name}_{part}", f"IFERROR(VLOOKUP({name}_unit,{kind}_table,{column},FALSE),0)"
            )
        self.refuse(f"{name}_factor=0", f'"choose the unit of {name} from its list"')
        return replace(Dimension.of_kind(kind), name=name)

    def define(self, name: str, formula: str) -> None:
        self._values[name] = formula

    def ignore(self, name: str, why: str) -> None:
        """Grey an input out while the formula `why` gives a reason."""
        self.define(f"{name}_ignored", why)

    def refuse(self, test: str, reason: str) -> None:
        """Both are formulas. A test is only made if the earlier ones passed."""
        self._problems.append(f'IF({test},{reason},"")')

    def doubt(self, test: str, text: str) -> None:
        self._doubts.append(f'IFERROR(IF({test},{text}&". ",""),"")')

    def finish(self, is_answered: str, answer: str, call: str | None) -> None:
        """Add the summary and the doubts. `call` is any that explains a failure."""
        self.define("still_samples", chain("unconverted", self._samples))
        self.doubt(
            f'AND(units<>"{self.system}",still_samples<>"")',
            '"Choosing units converts no input. These still hold the numbers for '
            f'{self.system} units: "&MID(still_samples,3,999)',
        )
        failure = no_answer(call, False, "check the inputs") if call else '""'
        self.conclude(is_answered, answer, failure, checked(call) if call else '""')
        add_units(self.page.workbook)

    def conclude(
        self, is_answered: str, answer: str, failure: str, doubts: str, *, portable: bool = False
    ) -> None:
        page = self.page
        failure = clause("failure", f'IF(problem<>"","No answer: "&problem&".",{failure})')
        answer = clause("answer_words", answer)
        page.summary(f"=IF({is_answered},{answer},{failure})", portable=portable, height=58)
        page.show_doubts(f"own_doubts&{doubts}", height=40)
        for name, cell in page.cells.items():
            if f"{name}_ignored" in self._values:
                page.highlight(cell, f'{name}_ignored<>""', *GREYED)
        page.print_on_one_page()
        self._add_checks()

    def _add_checks(self) -> None:
        subtitle = "The inputs in SI, and each test of them. A row carries on what was found above."
        page = Page(self.page.workbook, "Checks", "Checks", subtitle, columns=4, width=30)
        page.row("B4", ("Name", "Value", "First problem", "Doubts"), "header")
        for row, (name, formula) in enumerate(self._values.items(), 5):
            page.put(f"B{row}", name)
            page.put(f"C{row}", f"={formula}", name=name)
        for row, test in enumerate(self._problems, 6):
            test = f'IFERROR({test},"an input holds an error")'
            page.put(f"D{row}", f'=IF(D{row - 1}<>"",D{row - 1},{test})')
        page.name("problem", f"D{5 + len(self._problems)}")
        for row, doubt in enumerate(self._doubts, 6):
            page.put(f"E{row}", f"=E{row - 1}&{doubt}")
        page.name("own_doubts", f"E{5 + len(self._doubts)}")


def in_si(cell: str, quantity: Dimension | None) -> str:
    """Words pass as they are. A number that is stored as text is given its unit."""
    if not quantity:
        return f'IF({cell}="","",{cell})'
    is_bare = f"AND(EXACT(UPPER({cell}),LOWER({cell})),ISNUMBER(-RIGHT({cell})))"
    text = f'{cell}&IF({is_bare}," "&{quantity.unit},"")'
    return f"IF(ISNUMBER({cell}),{quantity.to_si(cell)},{text})"


def if_sound(value: str) -> str:
    """For a cell that every call uses, so that none gives a number while there is a problem."""
    return f'=IF(problem="",{value},NA())'


def result(
    label: str, name: str, si: str, unit: Dimension | str, digits: str, is_answer: bool = True
) -> Field:
    """A named result in SI if `unit` is a quantity. It may also be a word, such as "never"."""
    if not isinstance(unit, Dimension):
        return Field(label, name, f'=IFERROR({si},"–")', unit, None, digits, is_answer)
    shown = f"IF(ISTEXT({si}),{si},{unit.from_si(si)})"
    return result(label, name, shown, f"={unit.unit}", digits, is_answer)
