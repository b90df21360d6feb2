"""Reading a data logger's file. What cannot be read with certainty is refused, never guessed."""

from collections.abc import Sequence

from xlslab.problems import Problem


class Unsettled(Problem):
    """Only the user can say which columns to take."""


class NeedsUnit(Problem):
    """The columns numbered in `of`, or else the time's, can be read once they are given a unit."""

    def __init__(self, reason: str, *choices: str, of: Sequence[int] = ()) -> None:
        super().__init__(reason)
        self.choices, self.numbers = choices, of
