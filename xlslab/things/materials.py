"""The `material` argument, read as a layer's row, and its name again in `thing`."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache

from xlslab.calling import kinds
from xlslab.calling.errors import Cause, Fault, show
from xlslab.calling.numerals import AmbiguousNumeral
from xlslab.calling.quantities import split_quantity
from xlslab.calling.reading import Argument, Kind, as_cells, as_error, is_blank, is_range, quoted
from xlslab.calling.scanner import LABEL, NUMBER, SEE_WORDS, UNKNOWN, Scan, Sense, Vocabulary
from xlslab.calling.tables import Packed, Table, has_headings
from xlslab.conduction.layered.body import Layer
from xlslab.describing.assumptions import SHARE, Assumption, Assumptions
from xlslab.describing.building import build_layer
from xlslab.describing.curves import Curves, Named, read_number
from xlslab.describing.layers import HEADINGS, LAYER_CELLS, LayerRow, read_layers
from xlslab.describing.materials import find_material
from xlslab.properties import names, units
from xlslab.properties.materials import PROPERTIES
from xlslab.properties.names import named
from xlslab.things.words import Words

_ANY = Kind("", kinds.FINITE)
_OF_A_MATERIAL = {"thickness", *PROPERTIES, "latent", "melt", "melt_end", "generation"}
_DIMENSIONS = {key: LAYER_CELLS[key].dimension for key in PROPERTIES}
_FOOD_K = (0.8, 1.2), "A food's water, fat and grain vary"
_LAGGING_K = (
    (0.9, 3.0),
    "Three hot-water tanks lost 2.3 to 3.2 times as much, by leaks and fittings",
)
_OTHER_K = (0.7, 1.3), "The grades of one material vary"
"""The bounds of a listed k, as shares of it, with their reasons."""
_EXAMPLE = '"0.45, 1050, 3500" or "k 0.45, rho 1050, cp 3.5 kJ/kgK"'


def is_material_table(given: object) -> bool:
    """Tell the properties of one material from a range of names."""
    if has_headings(given, HEADINGS):
        return True
    cells = as_cells("material", given).ravel().tolist() if is_range(given) else []
    return len(cells) > 1 and any(map(_is_amount, cells))


def read_material(cell: object) -> LayerRow:
    if isinstance(cell, LayerRow):
        return cell
    if isinstance(cell, Packed):
        return _from_table(cell.table)
    if is_blank(cell):
        raise Fault(
            Cause.UNUSABLE, 'material is blank; give a name such as "beef", or k, rho and cp'
        )
    if isinstance(cell, str) and not as_error(cell) and not named(cell):
        properties = _properties_in(cell)
        if properties:
            return _from_table(properties)
    material = find_material(cell, "material", ", or give k, rho and cp")
    where = dict.fromkeys(HEADINGS, "material")
    return LayerRow(str(cell), {"thickness": 1.0}, material, where, {}, str(cell))


def layer_of(row: LayerRow, assumptions: Assumptions, *, is_wrap: bool = False) -> Layer:
    """Build a row's layer. A listed k is an assumption."""
    layer, material = build_layer(row, Curves()), row.material
    if not material or "k" in row.cells or row.is_gap:
        return layer
    owner = f"the wrap's {row.name or row.typed_material}" if is_wrap else "the material"
    sentence, instead = f"the k of {owner} is as listed", "" if is_wrap else "k, rho and cp"
    bounds, source = _FOOD_K if material.kind == "food" else _OTHER_K
    if is_wrap and material.kind == "insulation":
        (bounds, source), sentence = _LAGGING_K, f"{sentence}, with no leaks or fittings"
    usual = Assumption(f"k of {owner}", 1.0, bounds, sentence, source, instead, SHARE)
    return with_more_k(layer, assumptions.take(usual))


def with_more_k(layer: Layer, share: float) -> Layer:
    return layer if share == 1 else replace(layer, k=replace(layer.k, y=share * layer.k.y))


def check_start(row: LayerRow, layer: Layer, Ti: float, where: str) -> None:
    """Refuse a start in °C that leaves it open whether a layer is solid or liquid."""
    if layer.melting and layer.melting.starts_liquid is None and Ti == layer.melting_point:
        reason = (
            f"{where} is exactly {row.where['melt']}, {show(Ti)}, which is ambiguous: "
            "start a little below it for a solid, or above it for a liquid"
        )
        raise Fault(Cause.UNUSABLE, reason)


def check_named_again(row: LayerRow, words: Words, assumptions: Assumptions) -> None:
    """Refuse words in `thing` that name another kind of material, and doubt a near one."""
    own = f"{row.typed_material} {row.material.name}" if row.material else row.typed_material
    if row.material and row.material.has_states:  # those are judged against Ti
        own += f" {' '.join(names.STATES)}"
    extra = " ".join(x for x in names.words(words.material) if x not in names.words(own))
    if not extra:
        return
    found = named(words.material) or named(f"{row.typed_material} {extra}")
    if row.material:
        found = named(f"{row.material.name} {extra}") or found
    if not found:
        problem = f'"{extra}" is not a known word for a thing, or for its material'
        raise words.fault(f"but {problem}; {SEE_WORDS}")
    if row.material and found.name != row.material.name:
        meant, typed = quoted(found.name), quoted(row.material.name)
        said = f'"{words.material}" is {meant}, but material is {typed}'
        if found.kind != row.material.kind:
            raise words.fault(f"where {said}")
        assumptions.doubts.append(words.doubt(f"where {said}, and that is what counts"))


def _properties_in(text: str) -> dict[str, str] | list[str]:
    """Read k, rho and cp from text, by their names or in order. A material's name gives none."""
    scan = Scan(text, "material", _vocabulary())
    labels, amounts = scan.find(LABEL), scan.find(NUMBER, *_DIMENSIONS.values())
    if not (labels and amounts) and (len(amounts) < 2 or scan.find(UNKNOWN)):
        return []
    scan.check_words()
    if not labels:
        return [token.text for token in amounts]
    found = {x.meaning: scan.use(y).text for x, y in scan.labelled(labels, amounts).items()}
    if len(found) < len(labels):
        scan.refuse("it names a property twice")
    scan.finish()
    return found


@cache
def _vocabulary() -> Vocabulary:
    labels = [(key, Sense(LABEL, key)) for key in PROPERTIES]
    return Vocabulary("", tuple(_DIMENSIONS.values()), _EXAMPLE, labels)


def _from_table(given: object) -> LayerRow:
    if not has_headings(given, HEADINGS):
        cells = as_cells("material", given).ravel().tolist()
        if len(cells) != len(PROPERTIES):
            reason = (
                f"material must be a name, or three numbers k, rho and cp; got {len(cells)} cells"
            )
            raise Fault(Cause.UNUSABLE, reason)
        given = dict(zip(PROPERTIES, cells, strict=True))
    headings, table = Table.read("material", given).split_headings()
    if table.rows.size != 1:
        reason = f"material must have one row under its headings, got {table.rows.size}"
        raise Fault(Cause.UNUSABLE, f"{reason}; a jacket goes in wrap")
    for heading, is_filled in zip(headings, table.is_filled[0], strict=False):
        if units.split_heading(heading)[0].casefold() == "thickness" and is_filled:
            raise Fault(Cause.UNUSABLE, "material has a thickness, but thing gives the sizes")
    filled = zip(headings, table.cells[0], table.is_filled[0], strict=False)
    columns: Mapping[str, object] = {heading: cell for heading, cell, has in filled if has}
    (row,) = read_layers(Argument("material", _ANY), {**columns, "thickness": 1.0})
    row = replace(
        row, where={key: f"{key} of material" for key in row.where} | {"material": "material"}
    )
    check_cells(row, _OF_A_MATERIAL, "a thing")
    return row


def check_cells(row: LayerRow, allowed: set[str], owner: str) -> None:
    """Refuse any cell that its owner, such as "a wrap", does not have, and any curve."""
    for key, cell in row.cells.items():
        if key not in allowed:
            raise Fault(Cause.UNUSABLE, f"{row.where[key]} must be blank: {owner} has none")
        if isinstance(cell, Named):  # no curves go with it, so this says why it is no number
            read_number(row.where[key], LAYER_CELLS[key], cell.name)


def _is_amount(cell: object) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, float | int)
    with suppress(AmbiguousNumeral):
        return bool(split_quantity(cell)) and not named(cell) and ("/" in cell or " " not in cell)
    return True
