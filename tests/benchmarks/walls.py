"""Layered walls: their errors, and their speed against FiPy taking one wall through six hours."""

import importlib.util

import numpy as np

import xlslab
from tests import wall_oracle
from tests.benchmarks.timing import (
    duration,
    peak_megabytes,
    report,
    report_cost,
    report_speedup,
    seconds,
    side_by_side,
)
from tests.conduction.walls import made_nonlinear, random_wall, thickness, under_schedules

WALL = [(0.1, 1.8, 2400, 1000), (0.05, 0.04, 30, 1400), (0.1, 0.84, 1700, 800)]
HELD = (20, (120, "inf"), (20, "inf"))
CONCRETE = [("material", "thickness"), ("EN 1992 concrete", 0.2)]
ICE = [("thickness", "k", "rho", "cp", "latent", "melt"), (0.2, 0.6, 1000, 4200, 334000, 0)]
HUNDREDTHS = np.linspace(0.01, 1, 100)


def yardstick():
    """The cells' depths and temperatures after 6 h: 100 cells and 1,440 implicit steps."""
    import fipy

    mesh = fipy.Grid1D(nx=100, dx=0.0025)
    _, k, rho, cp = np.repeat(WALL, [40, 20, 40], axis=0).T
    T = fipy.CellVariable(mesh=mesh, value=20.0)
    T.constrain(120.0, mesh.facesLeft)
    T.constrain(20.0, mesh.facesRight)
    conduction = fipy.DiffusionTerm(fipy.CellVariable(mesh=mesh, value=k).harmonicFaceValue)
    equation = fipy.TransientTerm(fipy.CellVariable(mesh=mesh, value=rho * cp)) == conduction
    for _ in range(1440):
        equation.solve(T, dt=15, solver=fipy.LinearLUSolver(tolerance=1e-12))
    return mesh.cellCenters.value[0], T.value


def weather(years, uneven=False):
    """A call that takes the wall through hourly weather, given as a sheet would give it."""
    rng, hours = np.random.default_rng(1), np.arange(8760 * years + 1.0)
    hours[1:] += uneven * rng.uniform(-0.45, 0.45, hours.size - 1)
    air = (
        10 - 10 * np.cos(hours / 1394) + 5 * np.sin(hours / 3.82) + rng.standard_normal(hours.size)
    )
    curves = [["time (h)", "air"], *np.column_stack([hours, air]).tolist()]
    t = 3600 * hours[1:]
    return lambda: xlslab.wall_temperature(
        WALL, "front", t, 20, ("air", 25), (20, 8), curves=curves
    )


def furnace(noise):
    t = np.linspace(0, 3600, 1000)
    air = 20 + 600 * np.sin(t / 1500) ** 2 + noise * np.random.default_rng(1).standard_normal(1000)
    faces, curves = (("air", 25, 0, 0.7), (20, 9)), {"time": t, "air": air}
    return lambda: xlslab.wall_temperature(
        WALL, "front", 3600 * HUNDREDTHS, 20, *faces, curves=curves
    )


def errors():
    worst = {"constant": 0, "scheduled": 0, "nonlinear": 0}
    for seed in range(100):
        wall, crossing = random_wall(seed)
        depth, t = thickness(wall) * np.linspace(0, 1, 9) ** 2, crossing * 10.0 ** (seed % 7 - 4)
        if seed < 30:
            rest = (
                wall["layers"][1:],
                depth[2],
                t,
                20,
                wall["front"],
                wall["back"],
                wall["shape"],
                wall["bore"],
            )
            field = xlslab.wall_temperature(place=depth, t=t, **wall)
            miss = abs(field[2] - wall_oracle.response("T", *rest)) / np.ptp([*field, 20])
            worst["constant"] = max(worst["constant"], miss)
        wall = under_schedules(wall, crossing, seed)
        exact, stepped = (
            xlslab.wall_temperature(place=depth, t=t, **w) for w in (wall, made_nonlinear(wall))
        )
        span = np.ptp([*exact, *wall["curves"]["air"]])
        worst["nonlinear"] = max(worst["nonlinear"], abs(exact - stepped).max() / span)
    for t in (1e-3, 599, 601, 1e4, 1e6):
        ramps = (
            wall_oracle.response("T", WALL, 0, s, 0, (1, 25), (0, 8), ramp=True) if s > 0 else 0
            for s in (t, t - 600)
        )
        found = xlslab.wall_temperature(
            WALL, 0, t, 0, ("air", 25), (0, 8), curves={"time": [0, 600], "air": [0, 1]}
        )
        worst["scheduled"] = max(worst["scheduled"], abs(found - (next(ramps) - next(ramps)) / 600))

    t, depth = 3600 * HUNDREDTHS[9::10], np.linspace(0, 0.05, 1001)[:, None]
    front, T = wall_oracle.neumann(depth, t, 20, 0, -5, 3.34e8, (0.6, 4.2e6), (0.6, 4.2e6))
    melting = abs(xlslab.wall_temperature(ICE, depth, t, -5, (20, "inf")) - T).max() / 25
    placing = abs(xlslab.wall_depth(0, ICE, t, -5, (20, "inf")) / front - 1).max()
    fire = xlslab.wall_temperature(
        CONCRETE, 0.03, 5400, 20, ("ISO 834", 25, 0, 0.7), (20, 4, 0, 0.7)
    )
    for work, error, goal in (
        ("constant properties and faces", worst["constant"], 1e-9),
        ("under a time curve", worst["scheduled"], 1e-7),
        ("by the nonlinear solver", worst["nonlinear"], 1e-5),
        ("Eurocode concrete in a fire", abs(fire - 495.2991375385) / 986, 1e-4),
        ("melting", melting, 5e-4),
        ("the melting front's depth", placing, 2e-3),
    ):
        yield report(f"Worst error of a wall: {work}", f"{error:.1e}", f"≤ {goal:g}", error <= goal)


def run():
    yield from errors()
    year, decade, uneven = side_by_side(weather(1), weather(10), weather(1, uneven=True), repeat=7)
    yield report_cost("Ten years of hourly weather against one", decade, year, 12)
    yield report_cost("A year in uneven steps against even ones", uneven, year, 1.5)
    peak = peak_megabytes("from tests.benchmarks.walls import weather; weather(10)()")
    yield report("Peak memory for ten years", f"{peak} MB", "< 300 MB", peak < 300)
    noisy, smooth = side_by_side(furnace(10), furnace(0))
    yield report_cost(
        "A noisy 1,000-row curve against a smooth one, with radiation", noisy, smooth, 5
    )

    if not importlib.util.find_spec("fipy"):
        yield report("Walls against FiPy", "skipped: install the fipy extra")
        return
    found = []
    fipy = seconds(lambda: found.append(yardstick()), 2)
    depth, T = found[0]
    miss = abs(T - xlslab.wall_temperature(WALL, depth, 21600, *HELD)).max()
    yield report(
        "The yardstick: FiPy, three layers through 6 h", f"{duration(fipy)}, off by {miss:.3f} K"
    )
    fire = (20, ("ISO 834", 25, 0, 0.7), (20, 4, 0, 0.7))
    for work, call, goal in (
        (
            "A 100-point history of that wall",
            lambda: xlslab.wall_temperature(WALL, 0.1, 21600 * HUNDREDTHS, *HELD),
            3000,
        ),
        ("That wall through a year of hourly weather", weather(1), 200),
        (
            "Reinforcement cover in a fire, 100 points",
            lambda: xlslab.wall_temperature(CONCRETE, 0.03, 5400 * HUNDREDTHS, *fire),
            40,
        ),
        ("A melting front", lambda: xlslab.wall_depth(0, ICE, 3600, -5, (20, "inf")), 10),
    ):
        yield report_speedup(work, seconds(call, 10), fipy, goal)
