"""The colours of the lots in the present theme."""

from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor

from clspo_app.plan.analysis.family_colours import Family
from clspo_app.ui.core.theme import Colours
from clspo_app.ui.features.schedule.marks import Mark
from clspo_app.ui.widgets.grid.painting import mix

Pixels = NDArray[np.uint32]
FADED = 0.78
"""How far a lot outside the selected chain gives way to the background."""


class LotInks(NamedTuple):
    """By family, and by whether the lot is faded."""

    fill: Pixels
    edge: Pixels


@cache
def fill_and_edge(tint: str, is_dark: bool) -> tuple[QColor, QColor]:
    colour = QColor(tint)
    hue, saturation = max(colour.hslHueF(), 0), colour.hslSaturationF()
    if is_dark:
        lightness = 0.29 + (colour.lightnessF() - 0.78) / 2
        return QColor.fromHslF(hue, saturation * 0.55, lightness), QColor.fromHslF(hue, saturation * 0.6, 0.52)
    return colour, QColor.fromHslF(hue, saturation * 0.6, 0.48)


@lru_cache(maxsize=4)
def lot_inks(families: tuple[Family, ...], colours: Colours) -> LotInks:
    pairs = [fill_and_edge(family.colour, colours.is_dark) for family in families]
    return LotInks(with_faded((fill for fill, _ in pairs), colours), with_faded((edge for _, edge in pairs), colours))


def with_faded(inks: Iterable[QColor], colours: Colours) -> Pixels:
    return np.array([(ink.rgb(), mix(ink, colours.base, FADED).rgb()) for ink in inks], np.uint32).reshape(-1, 2)


def mark_colour(marks: int, colours: Colours) -> QColor | None:
    """That of the gravest mark. The ruler shows what is frozen, and the strip below a lot what is overloaded.

    Where lines work side by side, most lots start before a component is made, so that only marks the start.
    """
    if marks & (Mark.LATE | Mark.LACKS):
        return colours.bad
    return colours.pinned if marks & (Mark.PINNED | Mark.RELEASED) else None


@cache
def mark_inks(colours: Colours) -> Pixels:
    """By marks, and by whether the lot is faded. Zero where there is no strip."""
    inks = [mark_colour(marks, colours) for marks in range(2 * max(Mark))]
    pixels = with_faded((ink or colours.base for ink in inks), colours)
    pixels[[ink is None for ink in inks]] = 0
    return pixels
