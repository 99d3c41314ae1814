"""Naming several things in a message."""

from collections.abc import Iterable

from clspo_app.plan.analysis.words import listing
from clspo_app.plan.model.errors import printable

MOST_NAMED = 6


def some(names: Iterable[str]) -> str:
    """The first few, and how many more there are."""
    distinct = list(dict.fromkeys(names))
    distinct[:MOST_NAMED] = (printable(name if len(name) <= 40 else name[:39] + "…") for name in distinct[:MOST_NAMED])
    return listing(distinct, MOST_NAMED)
