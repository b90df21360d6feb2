"""A body on a mesh, as the arrays of records that compiled code works on.

An h from words is tabulated over the temperatures of the surface and the fluid before the march. A
layer with k = "inf" has just its two nodes, with a conductance of 1e12 W/m²K between them. An air
gap is a link between its two nodes.
"""

from typing import NamedTuple

import numpy as np

from xlslab.conduction import Array
from xlslab.conduction.compiling import Records, records
from xlslab.conduction.enthalpy import PIECE, pieces_of
from xlslab.conduction.exchange import Film
from xlslab.conduction.layered.body import FACE_CURVES, HELD, Body
from xlslab.conduction.layered.nonlinear.mesh import Mesh
from xlslab.conduction.piecewise import Piecewise

NODE = records(
    "volume conductance still_gap black_area "
    "H T u k dT_dH "
    "base H_before T_before T_between "
    "supply uptake passing backing share flow",
    "is_joint generation piece",
)
"""A node holds what is fixed, its state, a step's earlier states, and Newton's work space.

`conductance` and `flow` are those to the next node. Within a layer the flow follows u, and across a
joint it follows T. Across an air gap, which is a joint with a `still_gap` coefficient,
`conductance` is only an area. `generation` is the number of a curve.
"""

CURVE = records("value", "first last follows_time")
"""A curve has some rows, and if it follows time it also has its present value."""
ROW = records("x y")

TINF, FILM, FLUX, EMISSIVITY, TRAD = range(5)
PER_FACE = len(FACE_CURVES)
"""The curves are the front's, then the back's, and then each layer's generation."""

_PERFECT_CONTACT = 1e-7  # of the smaller resistance beside it


class Model(NamedTuple):
    nodes: Records
    pieces: Records
    curves: Records
    rows: Records
    front_film: Film
    back_film: Film
    areas: Array
    """These are the areas of the front and the back."""
    inflow: Array
    """Its one value is the flow into the front at the end of the last step."""


class Tables:
    """The tables are the parts of a model that are the same on every mesh."""

    def __init__(self, body: Body) -> None:
        self.body = body
        by_layer = [pieces_of(layer) for layer in body.layers]
        self._first_pieces = np.cumsum([0, *map(len, by_layer)])
        self._pieces = np.concatenate(by_layer, dtype=PIECE)
        self._curves, self._rows = _curves(body)

    def model(self, mesh: Mesh) -> Model:
        body, nodes = self.body, np.zeros(mesh.depth.size, NODE)
        nodes["volume"], nodes["piece"] = mesh.volume, self._first_pieces[mesh.layer]
        nodes["generation"] = 2 * PER_FACE + mesh.layer
        conductance = nodes["conductance"]
        conductance[:-1] = body.area(mesh.depth[:-1] + mesh.width / 2) / mesh.width
        for number, last in enumerate((mesh.firsts[1:-1] - 1).tolist()):
            this, following = body.layers[number : number + 2]
            beside = mesh.width[[last - 1, last + 1]] / [this.k.y.max(), following.k.y.max()]
            resistance = max(this.contact, _PERFECT_CONTACT * beside.min())
            conductance[last], nodes["is_joint"][last] = body.area(mesh.depth[last]) / resistance, 1
        for number, layer in enumerate(body.layers):
            if layer.is_gap:
                gap = nodes[mesh.firsts[number]]
                gap["still_gap"], gap["conductance"], gap["black_area"] = body.gap(number)
                gap["is_joint"] = 1
        films = body.front.film, body.back.film
        areas, curves = body.area(body.edges[[0, -1]]) * 1.0, self._curves.copy()
        return Model(nodes, self._pieces, curves, self._rows, *films, areas, np.zeros(1))


def _curves(body: Body) -> tuple[Records, Records]:
    listed: list[tuple[Piecewise, bool]] = []
    for face in body.faces:
        for name in FACE_CURVES:
            curve = getattr(face, name)
            if name == "h" and face.is_held:
                curve = Piecewise.constant(HELD)
            listed.append((curve, name not in face.by_temperature))
    listed += [(layer.generation, True) for layer in body.layers]
    ends = np.cumsum([0, *(curve.x.size for curve, _ in listed)])
    curves, rows = np.zeros(len(listed), CURVE), np.zeros(ends[-1], ROW)
    curves["first"], curves["last"] = ends[:-1], ends[1:] - 1
    curves["follows_time"] = [follows_time for _, follows_time in listed]
    for (curve, _), first, end in zip(listed, ends, ends[1:], strict=False):
        rows["x"][first:end], rows["y"][first:end] = curve.x, curve.y
    return curves, rows
