"""Counts in words."""

from clspo_app.plan.model.calendar import Bucket
from clspo_app.text import number, tr_count


def periods_in_words(count: float, bucket: Bucket) -> str:
    wordings = {
        "day": tr_count("{count} day", "{count} days", count),
        "week": tr_count("{count} week", "{count} weeks", count),
        "month": tr_count("{count} month", "{count} months", count),
    }
    return wordings[bucket].format(count=number(count))


def items_in_words(count: int) -> str:
    return tr_count("{count} item", "{count} items", count).format(count=number(count))


def lines_in_words(count: int) -> str:
    return tr_count("{count} line", "{count} lines", count).format(count=number(count))


def units_in_words(count: float) -> str:
    return tr_count("{count} unit", "{count} units", count).format(count=number(count))
