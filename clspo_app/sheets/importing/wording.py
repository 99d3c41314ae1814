"""Naming several things in a message."""

from collections import defaultdict
from collections.abc import Iterable

from clspo_app.plan.analysis.words import listing
from clspo_app.plan.model.errors import printable
from clspo_app.plan.model.fields import WayName
from clspo_app.plan.model.ways import way_label

MOST_NAMED = 6


def some(names: Iterable[str]) -> str:
    """The first few, and how many more there are."""
    distinct = list(dict.fromkeys(names))
    distinct[:MOST_NAMED] = (printable(name if len(name) <= 40 else name[:39] + "…") for name in distinct[:MOST_NAMED])
    return listing(distinct, MOST_NAMED)


class Remarks:
    """Sentences that each hold for several codes, which are named together in place of `{codes}`."""

    def __init__(self) -> None:
        self._codes: dict[str, list[str]] = defaultdict(list)

    def add(self, text: str, *names: WayName) -> None:
        for name in names:
            self._codes[text].append(way_label(name))

    def add_text(self, text: str) -> None:
        """One that names no codes."""
        self._codes.setdefault(text, [])

    def texts(self) -> list[str]:
        return [text.replace("{codes}", some(codes)) if codes else text for text, codes in self._codes.items()]
