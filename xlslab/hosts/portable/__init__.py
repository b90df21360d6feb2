"""The functions as named LAMBDAs, for workbooks that calculate with nothing installed.

`compiler` adds each function's arguments and checks from its declaration, and Excel's prefixes. The
method is Python's, with three differences. The series is used down to Fo = 9e-5, and the contour
below that for all shapes. Inverse functions use 46 bisections in the unknown's logarithm, with no
recursion. J₀ and J₁ come from Bessel's integral and Hankel's expansion, as Excel's BESSELJ is
reported to be too coarse for 1e-7 (scicomp.stackexchange.com/questions/30279).
"""
