"""Comparing words as people spell them, and the words that rows use for totals, states and units."""

import re
import unicodedata
from functools import lru_cache

from clspo_app.plan.model.records import listed
from clspo_app.sheets.importing.files.sheet import Cell, text_of

LONGEST_LABEL = 200
_CASE_CHANGE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_INVISIBLE = re.compile(r"[\u200b\u200e\u200f\ufeff\x00]|\x1b\[[\d;]*m")


@lru_cache(maxsize=20_000)
def plain(text: str) -> str:
    """In lower case, without accents."""
    letters = unicodedata.normalize("NFKD", _INVISIBLE.sub("", text[:LONGEST_LABEL]).casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).strip()


def words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+|%", plain(_CASE_CHANGE.sub(" ", text[:LONGEST_LABEL])))


def squeezed(text: str) -> str:
    """Without spaces and punctuation either, and with ue for ü read as u."""
    return re.sub(r"(?<=[aou])e", "", "".join(words(text)))


def known(text: str) -> frozenset[str]:
    return frozenset(map(squeezed, listed(text)))


def cleaned(cell: Cell) -> str:
    """A code or a name, without what exports wrap around it to keep Excel from changing it."""
    text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text_of(cell))).strip()
    wrapped = re.fullmatch(r"=\"(.*)\"|'([\d=+@-].*)", text)
    return (wrapped[1] or wrapped[2] or "").strip() if wrapped else text


TOTALS = known("""total, totals, grand total, subtotal, sum, result, overall result, all items, summe, gesamt,
    gesamtsumme, zwischensumme, endsumme, insgesamt, ergebnis, gesamtergebnis, teilergebnis, übertrag, total général,
    sous-total, somme, totaux, résultat, résultat global, total general, totales, suma, resultado, gran total, average,
    mittelwert, moyenne, promedio""")
_CLOSED = known("""closed, cancelled, canceled, cancel, complete, completed, delivered, shipped, despatched, dispatched,
    invoiced, billed, done, finished, ended, fulfilled, received, rejected, deleted, void, voided, lost, locked,
    archived, quotation, quote, teco, clsd, dlv, dlfl, dlt, geschlossen, storniert, storno, erledigt, abgeschlossen,
    geliefert, beliefert, ausgeliefert, fakturiert, abgesagt, gelöscht, beendet, abgebrochen, angebot, tabg, abgs,
    glft, lövm, fermé, fermée, clos, clôturé, clôturée, annulé, annulée, livré, livrée, soldé, soldée, terminé,
    terminée, facturé, facturée, expédié, expédiée, fait, devis, cerrado, cerrada, cancelado, cancelada, anulado,
    anulada, entregado, entregada, servido, servida, completado, completada, terminado, terminada, finalizado,
    finalizada, facturado, facturada, hecho, rechazado, presupuesto""")
_CLOSED_PHRASES = known("c, completely processed, fully processed, reported as finished, vollständig bearbeitet")
_NOT_WHOLLY = known("""not, partly, partially, partial, part, to, awaiting, nothing, nicht, teilweise, teil, zu, non,
    pas, partiellement, partiel, no, sin, parcialmente, parcial, por""")
_OPEN = known("""open, released, confirmed, firm, planned, progress, started, new, order, o, a, b, rel, crtd, available,
    offen, freigegeben, bestätigt, frei, ouvert, ouverte, cours, confirmé, confirmée, abierto, abierta, pendiente,
    confirmado""")
_ITEM_LINES = known("item, stock item, artikel, article, artículo, producto")
_BLOCKED = known("""blocked, quarantine, quarantined, scrap, scrapped, damaged, rejected, expired, gesperrt,
    sperrbestand, ausschuss, bloqué, quarantaine, rebut, bloqueado, cuarentena""")
_NO = known("no, n, false, nein, falsch, non, faux, falso, none")
_PIECES = known("""pc, pcs, pce, piece, pieces, ea, each, unit, units, u, un, st, stk, stck, stück, einheit, einheiten,
    unité, unités, ud, uds, und, unidad, unidades, pza, pzas, pieza, piezas, pz, part, parts""")
_OTHER_UNITS = {
    squeezed(spelling): spellings[0]
    for spellings in map(
        str.split,
        listed("""kg kgs kilo kilogram kilogramm, g gram gramm, t to ton tons tonne tonnes, l ltr liter litre litres,
        ml, m meter metre metres, m2, m3, lb lbs, box boxes caja cajas, case cases cs, carton cartons ctn karton kar,
        pallet pallets pal palette, pack packs pk pak, roll rolls, set sets, pair pairs paar, dozen dozens"""),
    )
    for spelling in spellings
}


def is_closed(status: str) -> bool:
    parts = {squeezed(word) for word in words(status)}
    return squeezed(status) in _CLOSED_PHRASES or bool(parts & _CLOSED and not parts & _NOT_WHOLLY)


def is_blocked(status: str) -> bool:
    parts = {squeezed(word) for word in words(status)}
    return bool(parts & _BLOCKED and not parts & _NOT_WHOLLY)


def is_item_line(kind: str) -> bool:
    """As against an order's lines for freight, services and comments."""
    return squeezed(kind) in _ITEM_LINES


def is_known_as_open(status: str) -> bool:
    return is_item_line(status) or bool({squeezed(word) for word in words(status)} & (_OPEN | _NOT_WHOLLY))


def is_set(flag: str) -> bool:
    """A tick, an X or a reason, as against an empty cell or a no."""
    return squeezed(flag) not in _NO and bool(flag.strip(" -☐0.,"))


def is_unit_of_measure(text: str) -> bool:
    return unit_of_measure(text) in ("pcs", *_OTHER_UNITS.values())


def unit_of_measure(text: str) -> str:
    """The same for every spelling of a unit: PC, ST, each and pièces are all pieces."""
    name = squeezed(re.sub(r"\(\w{1,2}\)", "", text))
    return "pcs" if name in _PIECES else _OTHER_UNITS.get(name, name)
