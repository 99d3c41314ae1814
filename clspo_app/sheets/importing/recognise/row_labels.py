"""What the statuses and key figures in a table's rows mean."""

from clspo_app.sheets.importing.cells.words import cleaned, is_blocked, is_closed, is_item_line, squeezed
from clspo_app.sheets.importing.files.sheet import cell_at
from clspo_app.sheets.importing.recognise.column_roles import field_of_label
from clspo_app.sheets.importing.recognise.headers import GUESS, field_named
from clspo_app.sheets.importing.recognise.roles import ROLES
from clspo_app.sheets.importing.recognise.table import Table
from clspo_app.sheets.importing.recognise.unused_columns import is_stock_list

MOST_LABELS = 200


def find_labels(table: Table, chosen: dict[str, str]) -> None:
    """What each key figure and each state means."""
    rows = table.sheet.rows[table.body.start : table.body.stop]
    for column in table.having("status", "figure"):
        labels = [text for cell in dict.fromkeys(cell_at(row, column.index) for row in rows) if (text := cleaned(cell))]
        labels = [label for label in labels if label != column.header]
        if column.role == "figure":
            table.labels |= _figures(labels[:MOST_LABELS])
        elif column.match and column.match.role == "line_type":
            table.labels |= {label: "open" if is_item_line(label) else "closed" for label in labels}
        else:
            drops = is_blocked if is_stock_list(table) else is_closed
            table.labels |= {label: "closed" if drops(label) else "open" for label in labels}
    wanted = {squeezed(label): meaning for label, meaning in chosen.items()}
    for label, meaning in table.labels.items():
        choice = wanted.get(squeezed(label), meaning)
        is_state = meaning in ("open", "closed")
        if choice in (("open", "closed") if is_state else figure_meanings()):
            table.labels[label] = choice


def apply_choice_to_labels(table: Table, field: str) -> None:
    """With a single key figure, the planner's word on what the quantities are counts more than its label."""
    figures = [label for label, meaning in table.labels.items() if meaning in ("demand", "orders")]
    if field and len(figures) == 1 and len(set(table.labels.values()) - {"open", "closed", "ignore"}) == 1:
        table.labels[figures[0]] = "quantity"


def figure_meanings() -> list[str]:
    return ["ignore", "quantity", *(key for key, role in ROLES.items() if role.is_series), "opening_stock"]


def _figures(labels: list[str]) -> dict[str, str]:
    """Of two forecasts, only the likelier counts: they must not be added up."""
    ranked = {}
    for label in labels:
        match = field_of_label(label)
        field, rank = (match.role, match.rank) if match else (field_named(label), GUESS)
        is_usable = field in figure_meanings() and (match or field != "opening_stock")
        ranked[label] = (field if is_usable else "ignore", rank)
    best = {field: label for label, (field, _) in sorted(ranked.items(), key=lambda entry: entry[1][1])[::-1]}
    meanings = {
        label: field if squeezed(best[field]) == squeezed(label) else "ignore" for label, (field, _) in ranked.items()
    }
    return {labels[0]: "quantity"} if len(labels) == 1 and not any(map(field_of_label, labels)) else meanings
