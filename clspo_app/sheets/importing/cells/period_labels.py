"""The spellings of days, weeks, months and quarters. A label may leave open what only its neighbours can settle."""

import re
from datetime import date
from typing import Literal, NamedTuple

from clspo_app.sheets.importing.cells.words import plain
from clspo_app.sheets.importing.files.number_formats import day_of_serial
from clspo_app.sheets.importing.files.sheet import Broken, Cell, text_of

Kind = Literal["day", "digits", "dotted", "week", "month", "quarter", "numbered", "named", "index", "bare", "serial"]
"""
digits, dotted  01/02/2027 and 01.02.2027: the day or the month may come first
numbered        202703: a week or a month; `second` is 1 where its spelling is usual for months, as 2027-03 is
named           Jan 27: a day or a year
index, bare     Period 3, and just 3
serial          a day as Excel counts them, which may be any other number too
"""
SERIALS = range(32_874, 73_051)  # 1990 to 2099


class Label(NamedTuple):
    kind: Kind
    year: int
    """0 where it is left out."""
    first: int
    """The month, for a day."""
    second: int = 0


_MONTH_NAMES = (
    "january januar janner janvier enero janeiro gennaio januari ocak janv jan ene gen oca",
    "february februar fevrier febrero fevereiro febbraio februari subat fevr fev feb sub",
    "march marz maerz mars marzo marco maart mart mrz mrt mar",
    "april avril abril aprile nisan avr abr apr nis",
    "may mai mayo maio maggio mei mayis mag",
    "june juni juin junio junho giugno haziran jun giu haz",
    "july juli juillet julio julho luglio temmuz juil jul lug tem",
    "august aout agosto augustus agustos aou ago aug agu",
    "september septembre septiembre setembro settembre eylul sept sep set eyl",
    "october oktober octobre octubre outubro ottobre ekim okt oct out ott eki",
    "november novembre noviembre novembro kasim nov kas",
    "december dezember decembre diciembre dezembro dicembre aralik dez dic dec ara",
)
_CODE_LIKE = re.compile(r"[a-z]{3}\d|(?:set|out|gen|mag|sub|lug|tem|ara|kas)(?:\d\d?|\W\d)|\d\d?(?:set|out)")
"""SET3 and OUT-1 are codes, though Portuguese and Italian shorten months so."""
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
WEEK_WORD = (
    r"(?:calendar week|kalenderwoche|iso week|semaines?|semanas?|settimana|weeks?|woche|hafta|sett|sem|wks?|cw|kw|ww"
    r"|w|s)(?:\.? ?n[or°]\.?)?"
)
MONTH_WORD = r"(?:months?|monat|mois|mese|mes|maand|ay|m)"
_PARTS = {
    "MONTH": f"(?P<month>{'|'.join(_MONTHS)})",
    "YEAR": r"(?P<year>(?:19|2[01]|99)\d\d)",
    "YY": r"(?P<year>(?:19|2[01]|99)\d\d|\d\d)",
    "AA": r"(?P<first>\d\d?)",
    "BB": r"(?P<second>\d\d?)",
    "WEEK": WEEK_WORD,
    "MWORD": MONTH_WORD,
    "QUARTER": r"(?:q|t|qtr|quarter|quartal|trimestre)",
    "_": r"[-./ ,'’_]*",
    "~": r"[-./ ,'’_]+",
}
_SPELLINGS: list[tuple[Kind, str]] = [
    ("day", r"YEAR[-./ ]+AA[-./ ]+BB\.?"),
    ("day", r"YEAR(?P<first>[01]\d)(?P<second>[0-3]\d)"),
    ("dotted", r"AA\. ?BB\. ?(?:YY)?"),
    ("digits", r"AA[-/]BB[-/]YY"),
    ("day", r"BB_MONTH_YY"),
    ("day", r"MONTH_BB~YY"),
    ("day", r"YEAR~MONTH~BB"),
    ("week", r"YY_WEEK_AA"),
    ("week", r"WEEK_YEAR_AA"),
    ("week", r"WEEK_(?P<year>2[1-9]|3\d)(?P<first>[0-5]\d)"),
    ("week", r"WEEK_AA(?:~YY)?"),
    ("week", r"AA\. ?WEEK(?:_YY)?"),
    ("month", r"MONTH_(?:YEAR)?"),
    ("month", r"YEAR_MONTH\.?"),
    ("month", r"MWORD_AA~YY"),
    ("month", r"YEAR_MWORD_AA"),
    ("month", r"MWORD_YEAR_AA"),
    ("named", r"MONTH_BB"),
    ("named", r"BB_MONTH\.?"),
    ("quarter", r"QUARTER_(?P<first>[1-4])(?:~YY)?"),
    ("quarter", r"YEAR_QUARTER_(?P<first>[1-4])"),
    ("numbered", r"YEAR(?P<first>\d\d)"),
    ("numbered", r"YEAR(?P<second>[-./ \x5f])0?AA"),
    ("numbered", r"0?AA(?P<second>[-./ \x5f])YEAR"),
    ("digits", r"AA/BB"),
    ("index", r"(?:period[eo]?|bucket|p|day|tag|jour|dia|MWORD)_(?P<first>\d{1,4})"),
    ("bare", r"(?P<first>\d{1,4})"),
]
_PATTERNS = [
    (kind, re.compile(re.sub("|".join(_PARTS), lambda part: _PARTS[part[0]], spelling), re.ASCII))
    for kind, spelling in _SPELLINGS
]
_WEEKDAY = re.compile(
    r"^(?:(?:mon|tues|wednes|thurs|fri|satur|sun)day|(?:mon|diens|donners|frei|sams|sonn)tag|mittwoch|lundi|mardi"
    r"|mercredi|jeudi|vendredi|samedi|dimanche|lunes|martes|miercoles|jueves|viernes|sabado|domingo|mon|tue|wed|thu|fri"
    r"|sat|sun|mo|di|mi|do|fr|sa|so|lun|mar|mer|jeu|ven|sam|dim|mie|jue|vie|sab|dom|d|t)\b[., ]+"
)
_TIME_OF_DAY = re.compile(
    r"(?:t|,? +)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.? ?m\.?|uhr)? ?(?:z|utc|gmt|[a-z]{1,3}t|mes?z)?"
    r" ?(?:[-+]\d\d?(?::?\d\d)?)?(?: ?[(\[][a-z/_ ]+[)\]])?$|(?<=-\d\d-\d\d)(?:z|[-+]\d\d:\d\d)$"
)
"""A time of day or a zone never moves a date: the day counts as it is written."""
_FILLERS = re.compile(r"(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:de|del|of)\b ")
WEEK_ENDING = re.compile(r"\b(?:w/e|we|w\.e\.|(?:week|wk) end(?:ing)?)\b")
WEEK_STARTING = re.compile(
    r"\b(?:w/[cb]|wc|(?:week|wk)(?: commencing| starting| beginning)?|woche ab|semaine du|semana|settimana)\b"
)
_TWO_PARTS = re.compile(r" ?[(\n]| [-–] |–|(?<=\.)-(?=\d)|(?<=\.\d{4})-| to | bis | au | al | a | t/m |\.\.|: ")


def label_of(cell: Cell) -> Label | None:
    if isinstance(cell, date):
        return Label("day", cell.year, cell.month, cell.day)
    if isinstance(cell, Broken) or len(text := text_of(cell)) > 80:
        return None
    text = plain(text).lstrip("'")
    if serial := re.fullmatch(r"(\d{5})(?:[.,]\d+)?", text, re.ASCII):
        day = day_of_serial(int(serial[1]))
        return Label("serial", day.year, day.month, day.day) if int(serial[1]) in SERIALS else None
    text = _FILLERS.sub("", _TIME_OF_DAY.sub("", " ".join(text.replace("\n", " (").split())))
    if label := _spelled(text) or _spelled(_WEEKDAY.sub("", text)):
        return label
    for prefix in (WEEK_ENDING, WEEK_STARTING):
        if (found := prefix.match(text)) and (label := _spelled(text[found.end() :].strip(" :.("))):
            return label
    return _of_two_parts(text)


def last_day_of(cell: Cell) -> Label | None:
    """Of a range of days in one cell, such as 01.02.2027 - 28.02.2027."""
    parts = _TWO_PARTS.split(plain(cell), maxsplit=1) if isinstance(cell, str) else []
    first, last = map(_spelled, parts) if len(parts) == 2 else (None, None)
    is_range = first and last and first.kind == last.kind and last.kind in ("day", "digits", "dotted") and last.year
    return last if is_range else None


def _spelled(text: str) -> Label | None:
    if _CODE_LIKE.fullmatch(text) and text[:3] not in ("sem", "wks", "qtr", "day", "tag", "dia", "mes"):
        return None
    for kind, pattern in _PATTERNS:
        if match := pattern.fullmatch(text):
            parts = match.groupdict()
            year = int(parts.get("year") or 0)
            year += 2000 if parts.get("year") and year < 100 else 0
            first = _MONTHS[parts["month"]] if "month" in parts else int(parts["first"])
            second = parts.get("second") or "0"
            if kind in ("week", "numbered") and not 1 <= first <= 53:
                continue
            return Label(kind, year, first, int(second) if second.isdigit() else 1)
    return None


def _of_two_parts(text: str) -> Label | None:
    """W51 (14 Dec), a range of days, or a weekday over its date."""
    week = re.match(rf"{WEEK_WORD} ?\d\d? ", text)
    parts = [week[0], text[week.end() :]] if week else _TWO_PARTS.split(text, maxsplit=1)
    if len(parts) < 2:
        return None
    first, second = (_spelled(_TWO_PARTS.split(part.strip(" ()"))[0]) for part in parts)
    if first is None or first.kind in ("bare", "index"):
        return second if _WEEKDAY.fullmatch(parts[0] + " ") else None
    if second is None:
        return first if first.kind in ("week", "month") else None
    if second.kind == "bare" and second.first > 1900:
        return first._replace(year=first.year or second.first)
    if first.kind == "week" and not first.year and second.year:
        return second
    if not first.year and second.year and first.kind == second.kind:
        crosses_new_year = 12 in first[2:4] and 1 in second[2:4] and 12 not in second[2:4]
        return first._replace(year=second.year - crosses_new_year)
    return first
