"""Units of measure: their spellings, and the ratios that hold for every item."""

import re

from clspo_app.plan.model.headers import listed
from clspo_app.sheets.importing.cells.words import known, plain, squeezed

PIECES = "pcs"
_PIECES = known("""pc, pcs, pce, piece, pieces, ea, each, eaches, unit, units, u, un, st, stk, stck, stück, einheit,
    einheiten, unité, unités, ud, uds, und, unidad, unidades, pza, pzas, pieza, piezas, pz, part, parts, nos, unidade,
    peça, peças, pezzo, pezzi, stuk, stuks, adet""")
_OTHERS = {
    squeezed(spelling): spellings[0]
    for spellings in map(
        str.split,
        listed("""kg kgs kilo kilos kilogram kilograms kilogramm, g gr gram grams gramm, mg, t to ton tons tonne tonnes,
        l lt ltr liter liters litre litres, ml, hl, m meter meters metre metres, cm, mm, m2, m3, lb lbs, oz,
        box boxes bx caja cajas caixa caixas cx scatola scatole doos kutu, case cases cs,
        carton cartons ctn karton kartons kar cartone cartoni colli koli, pallet pallets pal palette paletten palet,
        pack packs pk pak, roll rolls, set sets, pair pairs paar, dozen dozens dz, bag bags, drum drums,
        bottle bottles"""),
    )
    for spelling in spellings
}
_SIZES = {
    PIECES: (PIECES, 1.0),
    "dozen": (PIECES, 12.0),
    "mg": ("kg", 1e-6),
    "g": ("kg", 1e-3),
    "kg": ("kg", 1.0),
    "t": ("kg", 1e3),
    "lb": ("kg", 0.45359237),
    "ml": ("l", 1e-3),
    "l": ("l", 1.0),
    "hl": ("l", 100.0),
    "mm": ("m", 1e-3),
    "cm": ("m", 1e-2),
    "m": ("m", 1.0),
}
_PACK_OF = re.compile(r"[a-z]+ (?:of|de|da|a|van|mit) ([1-9]\d{0,5})")


def unit_of_measure(text: str) -> str:
    """The same for every spelling of a unit: PC, ST, each and pièces are all pieces."""
    name = squeezed(re.sub(r"\(\w{1,2}\)", "", text))
    return PIECES if name in _PIECES else _OTHERS.get(name, name)


def is_unit_of_measure(text: str) -> bool:
    return unit_of_measure(text) in (PIECES, *_OTHERS.values())


def fixed_ratio(unit: str, other: str) -> float | None:
    """How many of the other unit are in one of this, if that is so for every item: 1,000 g in a kg."""
    if unit_of_measure(unit) == unit_of_measure(other):
        return 1.0
    size, other_size = _size(unit), _size(other)
    return size[1] / other_size[1] if size and other_size and size[0] == other_size[0] else None


def _size(unit: str) -> tuple[str, float] | None:
    pack = _PACK_OF.fullmatch(plain(unit))
    return (PIECES, float(pack[1])) if pack else _SIZES.get(unit_of_measure(unit))
