"""Random walls, from foils against insulation to micrometre particles."""

import numpy as np

HEADINGS = ("thickness", "k", "rho", "cp", "generation", "contact")


def random_wall(seed):
    """The arguments of WALLT but for place and t; and the body's diffusion time."""
    rng = np.random.default_rng(seed)
    scale, shape = (
        10.0 ** rng.choice([0, 0, 0, -4]),
        str(rng.choice(["slab", "cylinder", "sphere"])),
    )
    layers = []
    for _ in range(rng.integers(1, 5)):
        thickness, k, rho, cp = (
            10 ** rng.uniform([-5, -1.7, 1.3, 2], [-0.5, 2.6, 4, 3.6])
        ).tolist()
        generation = rng.choice([0, 10 ** rng.uniform(2, 4) / thickness / scale**2])
        contact = rng.choice([0, 10 ** rng.uniform(-5, -1) * scale])
        layers.append([thickness * scale, k, rho, cp, float(generation), float(contact)])
    layers[-1][5] = 0
    total = sum(layer[0] for layer in layers)
    bore = float(rng.choice([0, total * 10 ** rng.uniform(-3, 2)])) if shape != "slab" else 0

    def face():
        h = "inf" if rng.random() < 0.3 else 10 ** rng.uniform(0, 4) / scale
        return [rng.uniform(-20, 900), h, float(rng.choice([0, 3000 / scale]))]

    back = face() if (bore or shape == "slab") and rng.random() < 0.7 else [0, 0]
    crossing = sum(d * np.sqrt(rho * cp / k) for d, k, rho, cp, *_ in layers) ** 2
    wall = {"layers": [HEADINGS, *layers], "Ti": 20, "front": face(), "back": back}
    return wall | {"shape": shape, "bore": bore}, crossing


def thickness(wall):
    return sum(layer[0] for layer in wall["layers"][1:])


def area(wall, depth):
    radius = thickness(wall) + wall["bore"] / 2 - depth
    return {"slab": 1, "cylinder": 2 * np.pi * radius, "sphere": 4 * np.pi * radius**2}[
        wall["shape"]
    ]


def under_schedules(wall, crossing, seed):
    """The wall with a stepped and ramped front, and one of the other kinds of start."""
    rng = np.random.default_rng(seed)
    times = np.sort(rng.uniform(0, 2 * crossing, 6))[[0, 0, 1, 2, 3, 3, 4, 5]]
    curves = {"time": [0, *times], "air": rng.uniform(0, 500, 9)}
    depths = np.sort(rng.uniform(0, thickness(wall), 3))[[0, 1, 1, 2]]
    profile = np.column_stack([depths, rng.uniform(0, 300, 4)])
    Ti = [20, profile, "steady", "periodic"][seed % 4]
    return wall | {"front": ["air", *wall["front"][1:]], "curves": curves, "Ti": Ti}


def made_nonlinear(wall):
    """The same wall, with a k that varies too little to matter, which takes the other solver."""
    headings, (thickness, k, *rest), *others = wall["layers"]
    curves = wall.get("curves", {}) | {"temperature": [0, 1000], "k1": [k, k * (1 + 1e-12)]}
    return wall | {"layers": [headings, [thickness, "k1", *rest], *others], "curves": curves}
