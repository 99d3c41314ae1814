"""Refusing early what would make a plan larger than its limits."""

from clspo_app.plan.model.errors import InputError
from clspo_app.plan.model.fields import MAX_CELLS, MAX_ITEMS, MAX_PERIODS, MAX_RESOURCES
from clspo_app.text import number, tr


def check_size(items: int, lines: int, periods: int) -> None:
    sizes = [
        (items, MAX_ITEMS, tr("items")),
        (lines, MAX_RESOURCES, tr("lines")),
        (periods, MAX_PERIODS, tr("periods")),
    ]
    for count, limit, what in [*sizes, (items * periods, MAX_CELLS, tr("items × periods"))]:
        if count > limit:
            cause = tr("The plan would have {count} {what}, and the limit is {limit}.")
            raise InputError(cause.format(count=number(count), what=what, limit=number(limit)))
