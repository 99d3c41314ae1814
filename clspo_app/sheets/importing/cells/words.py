"""Comparing words as people spell them, and the words that rows use for totals, weekdays and codes."""

import re
import unicodedata
from functools import lru_cache

from clspo_app.plan.model.headers import listed
from clspo_app.sheets.importing.files.sheet import Cell, text_of

LONGEST_LABEL = 200
_CASE_CHANGE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_INVISIBLE = re.compile(r"[\u200b\u200e\u200f\ufeff\x00]|\x1b\[[\d;]*m")


@lru_cache(maxsize=20_000)
def plain(text: str) -> str:
    """In lower case, without accents."""
    letters = unicodedata.normalize("NFKD", _INVISIBLE.sub("", text[:LONGEST_LABEL]).casefold().replace("ı", "i"))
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
    mittelwert, moyenne, promedio, all warehouses, totale, totale generale, subtotale, totale complessivo, total geral,
    soma, totaal, subtotaal, eindtotaal, toplam, ara toplam, genel toplam""")


_WEEKDAY_NAMES = (
    "monday mon mo montag lundi lun lunes segunda segunda-feira seg lunedì maandag ma pazartesi pzt",
    "tuesday tue tues tu dienstag di mardi mar martes terça terça-feira ter martedì dinsdag salı sal",
    "wednesday wed we mittwoch mi mercredi mer miércoles mié quarta quarta-feira qua "
    "mercoledì woensdag wo çarşamba çar",
    "thursday thu thur thurs th donnerstag do jeudi jeu jueves jue quinta quinta-feira qui giovedì gio donderdag "
    "perşembe per",
    "friday fri fr freitag vendredi ven viernes vie sexta sexta-feira sex venerdì vrijdag vr cuma cum",
    "saturday sat sa samstag samedi sam sábado sáb sabato zaterdag za cumartesi cmt",
    "sunday sun su sonntag so dimanche dim domingo dom domenica zondag zo pazar paz",
)
_WEEKDAYS = {squeezed(name): day for day, names in enumerate(_WEEKDAY_NAMES) for name in names.split()}
_CODE_AND_NAME = re.compile(r"\[([^\]]+)\] +(.*)", re.DOTALL)


def weekday_of(text: str) -> int | None:
    """0 for Monday."""
    return _WEEKDAYS.get(squeezed(text))


def code_and_name(text: str) -> tuple[str, str]:
    """Odoo writes both in one cell: [0017] Shaft. Of any other text, the name is empty."""
    both = _CODE_AND_NAME.fullmatch(text)
    return (both[1], both[2]) if both else (text, "")


def without_zeros(code: str) -> str:
    """What Excel leaves of a code when it takes it for a number."""
    return code.lstrip("0") or code[:1]
