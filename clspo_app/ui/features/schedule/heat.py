"""The colours of a heat map: the fuller the deeper, and then a warning."""

from functools import cache

from clspo_app.ui.core.theme import Colours, theme
from clspo_app.ui.features.schedule.marks import SIGNS, Mark
from clspo_app.ui.widgets.grid import Look
from clspo_app.ui.widgets.grid.painting import mix

STEPS = 20
OVERTIME_SIGN = "+"


def filled(share: float) -> Look:
    return _look(round(STEPS * min(share, 1)), "", theme.colours)


def in_overtime(share_of_limit: float) -> Look:
    return _look(round(STEPS * min(share_of_limit, 1)), OVERTIME_SIGN, theme.colours)


def over_the_limit() -> Look:
    return _look(STEPS, SIGNS[Mark.OVERLOADED], theme.colours)


def closed() -> Look:
    return Look(theme.colours.closed, theme.colours.muted)


@cache
def _look(step: int, sign: str, colours: Colours) -> Look:
    share = step / STEPS
    if sign == OVERTIME_SIGN:
        deepest = 0.45 if colours.is_dark else 0.8
        return Look(mix(colours.base, colours.overtime, deepest * (0.5 + share / 2)), marker=sign)
    if sign:
        return Look(colours.bad, colours.on_accent, bold=True, marker=sign)
    # Squared, so that the colours tell 80% from 100%, which matters more than 20% from 40%.
    return Look(mix(colours.base, colours.regular, 0.6 * share**2 + 0.06 * bool(step)))
