"""The workbooks that `xlslab new` writes, one module each. The list of them is closed.

- A cell named `x_ignored` gives the warning for `--set x`, and `summary` and `doubts` stand in for
  the errors and doubts of all other cells.
- Under xlwings' own add-in an error is text, so formulas guard with ISNUMBER.
- A call from Excel crosses processes, so a template makes at most 150.
- A localised Excel reserves its initials for row and column, such as K, so new cells get longer
  names.
- In Calc, a branch within the second argument of IFERROR fails after a call to the extension.
"""
