"""Transient heat conduction as spreadsheet formulas, and as the Python functions behind them.

Only the names below, `xlslab.udfs` and the command line are public.
"""

from xlslab.calling.errors import InputError, NoSolution
from xlslab.functions.bodies import (
    center_temperature,
    heat_gained,
    mean_temperature,
    surface_flux,
    surface_temperature,
    temperature,
)
from xlslab.functions.design import (
    depth_of_temperature,
    required_ambient,
    required_h,
    slab_width,
    slab_width_for_heat,
    time_to_heat,
    time_to_temperature,
)
from xlslab.functions.dimensionless import (
    biot_for,
    biot_number,
    c1,
    c_n,
    diffusivity,
    fourier_for,
    fourier_number,
    heat_fraction,
    theta,
    zeta1,
    zeta_n,
)
from xlslab.functions.other_bodies import (
    box_temperature,
    box_time,
    contact_temperature,
    lumped_temperature,
    lumped_time,
    semi_infinite_depth,
    semi_infinite_flux_temperature,
    semi_infinite_temperature,
    semi_infinite_time,
    short_cylinder_temperature,
    short_cylinder_time,
)
from xlslab.functions.simulation import simulate

__all__ = [
    "InputError",
    "NoSolution",
    "biot_for",
    "biot_number",
    "box_temperature",
    "box_time",
    "c1",
    "c_n",
    "center_temperature",
    "contact_temperature",
    "depth_of_temperature",
    "diffusivity",
    "fourier_for",
    "fourier_number",
    "heat_fraction",
    "heat_gained",
    "lumped_temperature",
    "lumped_time",
    "mean_temperature",
    "required_ambient",
    "required_h",
    "semi_infinite_depth",
    "semi_infinite_flux_temperature",
    "semi_infinite_temperature",
    "semi_infinite_time",
    "short_cylinder_temperature",
    "short_cylinder_time",
    "simulate",
    "slab_width",
    "slab_width_for_heat",
    "surface_flux",
    "surface_temperature",
    "temperature",
    "theta",
    "time_to_heat",
    "time_to_temperature",
    "zeta1",
    "zeta_n",
]
