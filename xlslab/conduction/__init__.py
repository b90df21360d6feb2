"""The mathematics, on flat float arrays of one length.

It trusts its input, and lets infinities pass through: callers silence NumPy's warnings.
"""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]
Complex = NDArray[np.complex128]
