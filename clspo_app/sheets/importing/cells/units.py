"""The units that a column can be in, and what a header or a cell says of them."""

import re
from typing import Literal, NamedTuple

from clspo_app.sheets.importing.cells.words import plain

Measure = Literal["", "count", "duration", "pace", "capacity", "holding", "money", "share", "delay"]
"""The kind of number in a column, which decides the units on offer."""


class Unit(NamedTuple):
    label: str
    factor: float = 1.0
    """To hours, to single units or to a share."""
    is_rate: bool = False
    """Units made in `factor` hours, rather than hours for a unit."""
    per: Literal["", "day", "week", "month", "year"] = ""


UNITS = {
    "units": Unit("units"),
    "thousands": Unit("thousands", 1000),
    "h": Unit("hours"),
    "min": Unit("minutes", 1 / 60),
    "s": Unit("seconds", 1 / 3600),
    "h/100": Unit("hours per 100", 1 / 100),
    "min/100": Unit("minutes per 100", 1 / 6000),
    "h/1000": Unit("hours per 1,000", 1 / 1000),
    "min/1000": Unit("minutes per 1,000", 1 / 60_000),
    "per_h": Unit("units per hour", is_rate=True),
    "per_min": Unit("units per minute", 1 / 60, is_rate=True),
    "per_s": Unit("units per second", 1 / 3600, is_rate=True),
    "h/day": Unit("hours a working day", per="day"),
    "h/week": Unit("hours a week", per="week"),
    "h/month": Unit("hours a month", per="month"),
    "min/day": Unit("minutes a working day", 1 / 60, per="day"),
    "min/week": Unit("minutes a week", 1 / 60, per="week"),
    "min/month": Unit("minutes a month", 1 / 60, per="month"),
    "period": Unit("per period"),
    "day": Unit("per day", per="day"),
    "week": Unit("per week", per="week"),
    "month": Unit("per month", per="month"),
    "year": Unit("per year", per="year"),
    "%": Unit("% of unit cost a year", 1 / 100, per="year"),
    "percent": Unit("per cent", 1 / 100),
    "fraction": Unit("a share of 1"),
    "days": Unit("days", per="day"),
    "workdays": Unit("working days", 7 / 5, per="day"),
    "weeks": Unit("weeks", per="week"),
    "months": Unit("months", per="month"),
    "years": Unit("years", per="year"),
    "periods": Unit("periods"),
}
CHOICES: dict[Measure, tuple[str, ...]] = {
    "count": ("units", "thousands"),
    "duration": ("h", "min", "s"),
    "pace": ("h", "min", "s", "h/100", "min/100", "h/1000", "min/1000", "per_h", "per_min", "per_s"),
    "capacity": ("h", "min", "s", "h/day", "h/week", "h/month", "min/day", "min/week", "min/month"),
    "holding": ("period", "day", "week", "month", "year", "%"),
    "share": ("percent", "fraction"),
    "delay": ("days", "workdays", "weeks", "months", "years", "periods"),
}
"""The first of each is taken where the file names none."""
HOURS_IN_A_DAY = 24
DAYS_IN = {"day": 1, "week": 7, "month": 365.25 / 12, "year": 365.25}

_TIMES = {
    "h": "h|hrs?|hours?|hr|std|stdn|stunden?|heures?|horas?|ore|ora|uur|uren|saat",
    "min": "mins?|mn|minutes?|minuten?|minutos?|minuti|dk|dakika",
    "s": "s|secs?|seconds?|sek|sekunden?|secondes?|seg|segundos?|secondi|seconden|sn|saniye",
}
_SPANS = {
    "day": "d|days?|daily|tage?n?|taglich|arbeitstage?|jours?|j|dias?|diarias?|giorn[oi]|gg|dag|dagen|gun",
    "week": "wks?|weeks?|weekly|wochen?|semaines?|sem|hebdo|semanas?|semanal(?:es)?|settiman[ae]|weken|hafta",
    "month": "months?|monthly|mo|monate?|mois|mes(?:es)?|mensual(?:es)?|monaten|mes[ei]|maand|maanden|ay",
    "year": "years?|yearly|annual|annum|yr|pa|jahre?|ans?|annee|anos?|anual|ann[oi]|jaar|yil",
}
_TIME, _SPAN = "|".join(_TIMES.values()), "|".join(_SPANS.values())
_PER = r"(?:/|\b(?:per|pro|je|par|por|a|an|a l)\b)"
_THINGS = (
    r"(?:units?|pieces?|pcs?|parts?|ea|each|items?|stuck|stk|st|einheit|unites?|unidad(?:es?)?|piezas?|uds?|u|kg"
    r"|pecas?|pezz[oi]|pz|stuks?|adet)"
)
_WORKING = r"\b(?:work(?:ing)? ?days?|business days?|arbeitstage?n?|jours ouvres|dias (?:uteis|habiles)|werkdagen)\b"
CURRENCY = r"[€$£¥₺]|\b(?:eur|euros?|usd|gbp|chf|cad|aud|mxn|sek|nok|dkk|pln|czk|jpy|cny|inr|brl|tl|teur)\b"
UNIT_PHRASE = re.compile(
    rf"(?:\b(?:in|en)\s+)?(?:{CURRENCY}|%|\b(?:{_TIME}|{_THINGS}|thousands|tsd|000s?|pct|percent)\b)?"
    rf"(?:\s*{_PER}\s*(?:1[., ]?000?\s*{_THINGS}?|{_THINGS}|{_TIME}|{_SPAN}|period[eo]?|base uom"
    r"|lot|batch)\b)*(?:\s*p\.? ?a\b)?\W*$"
)
"""What may follow a header's name."""
DELAY_PHRASE = re.compile(rf"(?:\b(?:in|en|em)\s+)?(?:{_WORKING}|\b(?:calendar )?(?:{_SPAN}|periods?)\b)\W*$")
"""What may follow the name of a lead time or a shelf life."""


def _named(names: dict[str, str], text: str) -> str:
    return next((key for key, pattern in names.items() if re.search(rf"\b(?:{pattern})\b", text)), "")


def time_unit(text: str) -> str:
    """h, min or s if the text is just that; otherwise empty."""
    name = plain(text).strip(".()[] ")
    return next((key for key, pattern in _TIMES.items() if re.fullmatch(pattern, name)), "")


def delay_unit(text: str) -> str | None:
    """Of a lead time or a shelf life. Business Central writes 2W and 3M."""
    text = plain(text)
    if re.search(_WORKING, text):
        return "workdays"
    if re.search(r"\bperiod", text):
        return "periods"
    if span := _named(_SPANS, text) or {"t": "day", "w": "week", "m": "month", "y": "year"}.get(text):
        return f"{span}s"
    return None if _named(_TIMES, text) or "%" in text else ""


def stated_unit(measure: Measure, phrase: str) -> str | None:
    """The unit that a phrase gives a column: empty if it gives none, and None if the column cannot be in it."""
    text = plain(phrase).replace("p.a", "pa")
    before, _, after = (re.sub(_PER, "/", text) if measure != "holding" else text).partition("/")
    time = _named(_TIMES, before)
    span = _named(_SPANS, after)
    is_money = bool(re.search(CURRENCY, text))
    if measure == "holding":
        return "%" if "%" in text else _named(_SPANS, text)
    if measure == "delay":
        return delay_unit(text)
    if measure == "share":
        return "percent" if re.search(r"%|\b(?:pct|percent)", text) else ""
    if not measure:
        return ""
    if measure == "money":
        return None if "%" in text else ""
    is_seconds = time == "s" and measure != "count"  # SEK is a currency too
    if "%" in text or (is_money and not is_seconds) or _named(_SPANS, before):
        return None
    if measure == "count":
        return "thousands" if re.search(r"\b(?:1?[.,']?000s?|thousands?|tsd|milliers|miles)\b", text) else ""
    if "mm:ss" in text and "h" not in text:
        return "min"
    if measure == "capacity":
        unit = f"{time or 'h'}/{span}" if span else time
        return unit if not unit or unit in UNITS else None
    if measure == "pace" and not time and (rate := _named(_TIMES, after)):
        return f"per_{rate}"
    if measure == "pace" and (base := re.search(r"\b1[., ]?000?\b", after)):
        unit = f"{time or 'h'}/{re.sub(r'[., ]', '', base[0])}"
        return unit if unit in UNITS else None
    return None if span or (measure == "pace" and re.search(r"shift|schicht|turno", after)) else time
