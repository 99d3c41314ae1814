"""Recognising a column by its header."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from clspo_app.plan.model.records import listed
from clspo_app.sheets.importing.cells.units import UNIT_PHRASE, stated_unit
from clspo_app.sheets.importing.cells.words import LONGEST_LABEL, plain, squeezed, words
from clspo_app.sheets.importing.recognise import roles
from clspo_app.sheets.importing.recognise.roles import ROLES

GUESS = 1000
"""The rank of a header that only contains a known word."""

_SHORT_FORMS = {
    form: forms[0]
    for forms in map(
        str.split,
        listed("""quantity qty qnty quant qte qt quantite quantities cantidad cant ctd menge mge,
        number no nr num nbr nummer numero n, delivery deliv dlv del, date dt, description descr desc,
        min minimum minimal minimale mini minimo minima, max maximum maximal maximale maxi maximo maxima,
        hours hrs, cost costs, material mat matl, item items, product products, line lines, machine machines,
        available avail, week wk, work wrk, center centre ctr cntr centers centres"""),
    )
    for form in forms
}
_CODE_WORDS = {"number", "id", "code", "key", "codigo", "cod"}
_LINKS = {"de", "du", "d", "la", "l", "of", "the", "en", "in"}
_HINTS = {
    "date": re.compile(r"\b(?:date|fecha)\b|datum\b|termin\b"),
    "quantity": re.compile(r"\bquantity\b|menge\b"),
}
_AS_OF = re.compile(r"(?<=[a-z]) (?:as of |as at |at |on |am |per |zum |au |al |a )?\d[\d./-]{5,}$")
_CODE_OR_DAY = re.compile(r"[A-Za-z.-]{0,12}\d[A-Za-z\d.-]*|[\d/ :.-]*")
_NO_GUESS = re.compile(
    r"invoic|allocat|reserv|pick|scrap|block|min|max|reorder|pack|pallet|base|expir|valid|chang|modif|updat|print|last"
    r"|birth|actual|on order|transit|faktur|factur|verfall|ander|letzt|mhd|per\b"
)


class Match(NamedTuple):
    role: str
    """One of ROLES, or of the hints: code, to_item, location, line_type, per_order_limit, and `list:` with a field."""
    rank: int
    unit: str = ""
    """The words that gave the unit."""


def _tokens(text: str) -> list[str]:
    return [_SHORT_FORMS.get(word, word) for word in words(text.replace("#", " no ").replace("°", "o "))]


def _key(tokens: Iterable[str]) -> str:
    tokens = list(tokens)
    return squeezed("".join([token for token in tokens if token not in _LINKS] or tokens))


@cache
def _vocabulary() -> dict[str, Match]:
    lists = {key: role.headers for key, role in ROLES.items()}
    lists |= {"rate": roles.RATES, "code": roles.ANY_CODE, "to_item": roles.TO_ITEM, "location": roles.LOCATIONS}
    lists |= {"per_order_limit": roles.PER_ORDER_LIMITS, "line_type": roles.LINE_TYPES}
    lists |= {f"list:{field}": headers for field, headers in roles.DOCUMENTS.items()}
    found: dict[str, Match] = {}
    for role, headers in lists.items():
        for rank, header in enumerate(headers):
            # Also as it is written, for headers in capitals without spaces.
            for key in (_key(_tokens(header)), squeezed(header)):
                found.setdefault(key, Match(role, rank))
    return found


def _known(text: str) -> Match | None:
    tokens, vocabulary = _tokens(text), _vocabulary()
    if match := vocabulary.get(_key(tokens)) or vocabulary.get(squeezed(text)):
        return match
    match = vocabulary.get(_key(token for token in tokens if token not in _CODE_WORDS))
    if match and match.role in ("item", "resource"):
        # "Product ID" is surer than "Product", but "Line no." is an order's line.
        is_position = match.role == "resource" and _key(tokens) in ("linenumber", "numberligne", "numberlinea")
        return match._replace(rank=GUESS - 1 if is_position else match.rank // 8)
    if match and not (match.role in ROLES and ROLES[match.role].is_number):
        return match
    match = vocabulary.get(_key(token for token in tokens if token not in ("quantity", "total", "current")))
    return match if match and match.role in ROLES and ROLES[match.role].measure == "count" else None


@lru_cache(maxsize=5000)
def recognised(header: str) -> Match | None:
    header = " ".join(header[:LONGEST_LABEL].split())
    if _CODE_OR_DAY.fullmatch(header):  # there may be thousands of these, so they take a short way
        name = header.rpartition("-")[2].lower()
        return _vocabulary().get(name) if name[-1:].isdigit() else None
    brackets = " ".join(re.findall(r"[(\[]([^)\]]*)", header))
    bare = re.sub(r"[(\[][^)\]]*[)\]]?", " ", header).strip()
    bare = _AS_OF.sub("", bare)
    # Odoo writes Order Lines/Product/Name, and SAP's tables VBAP-MATNR.
    path = re.split(r"/|\b[A-Z]{4}-(?=[A-Z]{5})", bare)
    for name in (bare, " ".join(path[-2:])):
        if match := _with_unit(name, brackets):
            return match
    if len(path) > 1 and (match := _with_unit(path[-1], brackets)):
        is_of_another = match.role in ("name", "code") or (match.role == "item" and not _known(path[-2]))
        if not is_of_another or _key(_tokens(path[-1])) in ("internalreference", "defaultcode", "product"):
            return match
    text = " ".join(_tokens(bare))
    for role, hint in _HINTS.items():
        if hint.search(text) and len(text.split()) <= 5 and not _NO_GUESS.search(text):
            return Match(role, GUESS, brackets)
    return None


def _with_unit(name: str, brackets: str) -> Match | None:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", name)
    text = plain(spaced)
    unit = UNIT_PHRASE.search(text)
    assert unit, "it matches the empty end at least"
    match, phrase = _known(name), f"{brackets} {unit[0]}"
    if match is None:
        # The unit may start later, as in "Overtime hours per week".
        starts = [unit.start(), *(gap.start() for gap in re.finditer(r"[ /]", text) if gap.start() > unit.start())]
        match = next(filter(None, (_known(text[:start]) for start in starts if start)), None)
        if match and match.role == "time_unit":
            return match
        if match and match.role != "rate" and not (match.role in ROLES and ROLES[match.role].is_number):
            return None
    elif not re.search(r"hours|minutes|seconds|\bper\b|/", text):
        phrase = brackets  # "Lot min" is not in minutes
    pace = stated_unit("pace", phrase) or ""
    if (match is None and unit.start() == 0) or (match and match.role in ("quantity", "regular_hours")):
        if pace.startswith("per_") or (pace and re.search(r"/|\b(?:per|pro|je|par|por)\b", phrase)):
            return Match("unit_time", 0, phrase)
        if match is None and "/" in (stated_unit("capacity", phrase) or ""):
            return Match("regular_hours", 0, phrase)
    if match and match.role == "rate":
        if stated_unit("pace", phrase) is None and stated_unit("count", phrase) is None:
            return Match("regular_cost", GUESS, phrase)
        return Match("unit_time", 50, phrase if pace or stated_unit("pace", phrase) is None else "per hour")
    if match and match.role == "unit_cost" and re.search(r"/ ?(?:h|std)|hour|stunde|heure|hora", phrase):
        return Match("regular_cost", 0, phrase)
    return match and match._replace(unit=phrase.strip())


def field_named(text: str) -> str:
    """The field that a title, a sheet's name or a file's name speaks of; empty if none."""
    tokens, vocabulary = _tokens(re.sub(r"\d+", " ", text))[:12], _vocabulary()
    for length in (4, 3, 2, 1):
        for start in range(len(tokens) - length + 1):
            key = _key(tokens[start : start + length])
            match = vocabulary.get(key) if len(key) > 3 else None
            field = match.role.removeprefix("list:") if match else ""
            if field in roles.QUANTITIES.values() and key not in ("sales", "available", "document", "customer"):
                return field
    return ""
