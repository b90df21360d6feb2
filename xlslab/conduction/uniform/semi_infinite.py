"""The semi-infinite solid, in η = x/(2√(αt)) and β = h√(αt)/k."""

import numpy as np
from scipy.special import erf, erfc, erfcx

from xlslab.conduction import Array


def theta(eta: Array, beta: Array) -> Array:
    """θ under a convecting surface. The textbook's exp·erfc overflows; erfcx does not."""
    return erf(eta) + np.exp(-eta * eta) * erfcx(eta + beta)


def integrated_erfc(eta: Array) -> Array:
    """The rise under a constant flux q, in units of 2q√(αt)/k."""
    return np.exp(-eta * eta) / np.sqrt(np.pi) - eta * erfc(eta)
