"""What the statuses and key figures in a table's rows mean."""

import re
from collections.abc import Callable

from clspo_app.sheets.importing.cells.statuses import holds_usable_stock, is_current, is_item_line, is_open, is_usable
from clspo_app.sheets.importing.cells.words import cleaned, plain, squeezed
from clspo_app.sheets.importing.files.sheet import cell_at
from clspo_app.sheets.importing.recognise.column_roles import field_of_label
from clspo_app.sheets.importing.recognise.headers import GUESS, field_named
from clspo_app.sheets.importing.recognise.roles import ROLES
from clspo_app.sheets.importing.recognise.table import Column, Table

MOST_LABELS = 200


STATES = ("open", "closed")
"""What a status can mean: its rows count, or they drop out."""


def find_labels(table: Table, chosen: dict[str, str]) -> None:
    """What each key figure, status and location means. `chosen` is the planner's word."""
    for column in table.having("status", "figure", "location"):
        cells = dict.fromkeys(cell_at(row, column.index) for row in table.rows)
        labels = [label for label in map(cleaned, cells) if label and label != column.header]
        if column.role == "figure":
            table.labels |= _figures(labels[:MOST_LABELS])
        else:
            _add_statuses(table, column, labels)
    wanted = {squeezed(label): meaning for label, meaning in chosen.items()}
    for label, meaning in table.labels.items():
        choice = wanted.get(squeezed(label))
        if choice and choice in (STATES if meaning in STATES else figure_meanings()):
            table.labels[label] = choice
    table.unknown_statuses = [label for label in table.unknown_statuses if squeezed(label) not in wanted]


def _add_statuses(table: Table, column: Column, labels: list[str]) -> None:
    counts: Callable[[str], bool | None]
    if column.hint == "line_type":
        counts = is_item_line
    elif column.role == "location":
        counts = holds_usable_stock
    elif table.is_stock_list:
        counts = is_usable
    elif table.is_item_list or table.is_bill or re.search("item|material|product|life", plain(column.header)):
        counts = _is_current_or_open if table.having("quantity", "open") else is_current
    else:
        counts = is_open
    for label in labels:
        verdict = counts(label)
        table.labels[label] = "closed" if verdict is False else "open"
        if verdict is None:
            table.unknown_statuses.append(label)


def _is_current_or_open(status: str) -> bool | None:
    """Beside an order, Item status may be that of the order's line."""
    verdict = is_open(status)
    return is_current(status) if verdict is None else verdict


def apply_choice_to_labels(table: Table, field: str) -> None:
    """With a single key figure, the planner's word on what the quantities are counts more than its label."""
    figures = [label for label, meaning in table.labels.items() if meaning in ("demand", "orders")]
    if field and len(figures) == 1 and len(set(table.labels.values()) - {"open", "closed", "ignore"}) == 1:
        table.labels[figures[0]] = "quantity"


def figure_meanings() -> list[str]:
    return ["ignore", "quantity", *(key for key, role in ROLES.items() if role.is_series), "opening_stock"]


def _figures(labels: list[str]) -> dict[str, str]:
    """Of two forecasts, only the likelier counts: they must not be added up."""
    if len(labels) == 1 and not field_of_label(labels[0]):
        return {labels[0]: "quantity"}
    fields: dict[str, str] = {}
    ranks: dict[str, int] = {}
    for label in labels:
        match = field_of_label(label)
        field = match.role if match else field_named(label)
        is_series = field in figure_meanings() and (match or field != "opening_stock")
        fields[label] = field if is_series else "ignore"
        ranks[label] = match.rank if match else GUESS
    likeliest: dict[str, str] = {}
    for label in sorted(labels, key=ranks.__getitem__):
        likeliest.setdefault(fields[label], squeezed(label))
    return {label: field if likeliest[field] == squeezed(label) else "ignore" for label, field in fields.items()}
