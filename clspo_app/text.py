"""Words, numbers and dates for people to read, without Qt."""

import gettext
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

_translations = gettext.translation("clspo", fallback=True)


def tr(text: str) -> str:
    """Every text that a user reads passes through here, so that it can be translated. Fill it in with `format`."""
    return _translations.gettext(text)


def tr_count(one: str, many: str, count: float) -> str:
    """The singular or plural wording, with `{count}` still to fill in."""
    return _translations.ngettext(one, many, 1 if count == 1 else 2)


@dataclass
class Conventions:
    """How the user writes numbers and dates. The window sets these from the system's locale."""

    decimal_mark: str = "."
    group_mark: str = ","
    currency: str = ""
    """That of a new plan."""
    short_day: Callable[[date], str] = lambda day: f"{day.day} {day:%b}"
    month: Callable[[date], str] = lambda day: f"{day:%b %Y}"
    weekday: Callable[[date], str] = lambda day: f"{day:%a}"


conventions = Conventions()


def day_in_words(day: date) -> str:
    return f"{conventions.short_day(day)} {day.year}"


def number(value: float, decimals: int = 2) -> str:
    """Grouped, with at most this many decimals and no trailing zeros."""
    text = f"{round(value, decimals) + 0.0:,.{decimals}f}"
    if decimals:
        text = text.rstrip("0").rstrip(".")
    return text.translate({ord(","): conventions.group_mark, ord("."): conventions.decimal_mark})


def money(value: float, currency: str) -> str:
    """Small amounts have cents, unless they are whole: 382.80, but 90 and 1,250."""
    text = number(value, 0 if abs(value) >= 1000 else 2)
    if text[-2:-1] == conventions.decimal_mark:
        text += "0"
    return f"{text} {currency}".strip()
