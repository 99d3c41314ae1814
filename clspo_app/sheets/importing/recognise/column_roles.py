"""Giving each column its role: by its header, checked against what is in it."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection
from datetime import date

from clspo_app.plan.model.errors import quoted
from clspo_app.sheets.importing.cells.period_labels import MONTH_WORD, WEEK_WORD, label_of
from clspo_app.sheets.importing.cells.periods import EARLIEST_YEAR
from clspo_app.sheets.importing.cells.units import CHOICES, stated_unit, time_unit
from clspo_app.sheets.importing.cells.words import TOTALS, cleaned, is_item_line, is_unit_of_measure, squeezed, words
from clspo_app.sheets.importing.files.sheet import Broken, Cell, cell_at, text_of
from clspo_app.sheets.importing.options import Question
from clspo_app.sheets.importing.recognise.header_periods import is_number
from clspo_app.sheets.importing.recognise.headers import GUESS, Match, recognised
from clspo_app.sheets.importing.recognise.roles import ROLES
from clspo_app.sheets.importing.recognise.table import Column, Table
from clspo_app.text import tr

_MANY = ("status", "closed", "time_unit")
"""Roles that several columns may have."""
_JUST_HOURS = ("hours", "stunden", "heures", "horas")


def share(table: Table, column: Column, test: Callable[[Cell], object]) -> float:
    cells = table.sample(column)
    return sum(bool(test(cell)) for cell in cells) / len(cells) if cells else 0.0


def is_date(cell: Cell) -> bool:
    """Beyond doubt, which a plain number is not."""
    label = label_of(cell)
    return label is not None and label.kind not in ("bare", "serial", "index") and not is_number(cell)


def counted_in(header: str) -> str:
    """week or month, if the header says so."""
    for unit, pattern in (("week", WEEK_WORD), ("month", MONTH_WORD)):
        if any(len(word) > 1 and re.fullmatch(rf"(?:\w{{4,}}(?=\w{{4}}))?{pattern}", word) for word in words(header)):
            return unit
    return ""


def assign_roles(table: Table, lines: Collection[str]) -> None:
    """`lines` are the codes of the plan's resources."""
    candidates: dict[str, list[Column]] = defaultdict(list)
    for column in table.columns:
        if column.match and not column.period and (role := _checked_role(table, column, column.match)):
            candidates[role].append(column)
    for columns in candidates.values():
        columns.sort(key=lambda column: column.match.rank if column.match else GUESS)
    if _is_matrix(table) or _is_transposed(table, candidates):
        return
    for role, columns in candidates.items():
        if role in ROLES:
            _give_role(table, role, _without_positions(table, columns) if role == "item" else columns)
    for column in table.columns:
        if column.period:
            table.shape, column.role = "wide", column.match.role if column.match else "quantity"
            _set_unit(column, column.match.unit if column.match else "")
    if table.having("from_item") and candidates["to_item"]:
        table.shape, candidates["to_item"][0].role = "matrix", "item"
    _find_figures(table)
    _find_key(table, candidates, lines)
    _find_date_and_quantity(table)


def _checked_role(table: Table, column: Column, match: Match) -> str:
    role, cells = match.role, table.sample(column)
    if role == "line_type":
        return "status" if share(table, column, lambda cell: is_item_line(text_of(cell))) > 0.3 else ""
    if role == "per_order_limit":
        column.why_unused = tr("a maximum per order is not a maximum per period")
    if role in ("unit", "quantity") and share(table, column, lambda cell: time_unit(text_of(cell))) > 0.8:
        return "time_unit"
    if role == "quantity" and share(table, column, lambda cell: is_unit_of_measure(text_of(cell))) > 0.8:
        return "unit"
    if role == "unit" and share(table, column, is_number) > 0.8:
        return ""
    if role == "date":
        dates = share(table, column, is_date if match.rank == GUESS else label_of)
        return role if dates >= 0.5 or (cells and match.rank < GUESS and share(table, column, _has_digit) > 0.5) else ""
    if (
        role == "closed"
        and share(table, column, lambda cell: is_number(cell) and text_of(cell).strip() not in ("0", "1", "-1")) > 0
    ):
        is_reason = re.search("reason|grund|motif|motivo|abgru", column.header.lower())
        return role if is_reason else "delivered" if squeezed(column.header) in ("completed", "erledigt") else ""
    if role in ROLES and ROLES[role].is_number and cells:
        if not share(table, column, lambda cell: _has_digit(cell) or isinstance(cell, Broken) or cell == "-"):
            return "closed" if role == "delivered" else role if role == "quantity" and match.rank < GUESS else ""
        if (
            share(table, column, lambda cell: isinstance(cell, date) or (is_date(cell) and len(text_of(cell)) > 7))
            > 0.5
        ):
            return ""
        if stated_unit(ROLES[role].measure, match.unit) is None:
            column.why_unused = tr("its unit does not fit {role}").format(role=tr(ROLES[role].label).lower())
            return ""
    if role in ("quantity", "open") and not cells and table.sample_rows:
        return ""
    return "" if role == "resource" and match.rank == GUESS - 1 and share(table, column, is_number) > 0.8 else role


def _has_digit(cell: Cell) -> bool:
    return bool(re.search(r"\d", text_of(cell)))


def _set_unit(column: Column, phrase: str) -> None:
    measure = ROLES[column.role].measure
    column.unit = unit if (unit := stated_unit(measure, phrase)) in CHOICES.get(measure, ()) and unit else ""


def _without_positions(table: Table, columns: list[Column]) -> list[Column]:
    """SAP calls an order's lines 10, 20, 30 its items. A column of codes that is partly empty comes last, too."""

    def is_position(cell: Cell) -> bool:
        return bool(re.fullmatch(r"0*[1-9]\d{0,2}0|[1-9]", cleaned(cell)))

    return sorted(columns, key=lambda column: share(table, column, is_position) > 0.9 or not table.sample(column))


def _give_role(table: Table, role: str, columns: list[Column]) -> None:
    for column in columns if role in _MANY else columns[:1]:
        column.role = role
        _set_unit(column, column.match.unit if column.match else "")
    if role == "date":
        _add_other_date(table, columns)
    if role == "item" and len(columns) > 1:
        columns[1].match = Match("name", GUESS) if share(table, columns[1], lambda c: " " in cleaned(c)) > 0.5 else None
    ranks = [column.match.rank for column in columns[:2] if column.match]
    if role in ("date", "quantity") and len(ranks) == 2 and ranks[0] == ranks[1]:
        tied = [column for column in columns if column.match and column.match.rank == ranks[0]]
        if table.sample(tied[0]) != table.sample(tied[1]):
            text = tr("Which column holds the due date?") if role == "date" else tr("Which column holds the quantity?")
            answers = tuple((column.key, {column.key: role}) for column in tied)
            flag = " | ".join(f"--column {quoted(f'{column.key}={role}')}" for column in tied)
            table.questions.append(Question(text, flag, "columns", answers, table.key))


def _add_other_date(table: Table, columns: list[Column]) -> None:
    """A confirmed date is often missing where a requested one is there."""
    rows = table.sheet.rows[table.body.start : table.body.stop]
    for cell in {cell_at(row, columns[0].index) for row in rows if len(row) > 2} if len(columns) > 1 else ():
        label = label_of(cell)
        if not cleaned(cell).strip("0./-") or (label and 0 < label.year < EARLIEST_YEAR):
            columns[1].role = "other_date"
            return


def _is_matrix(table: Table) -> bool:
    """The same items across and down."""
    for corner in table.columns[:3]:
        down = {
            cleaned(cell_at(row, corner.index)) for row in table.sheet.rows[table.body.start : table.body.stop][:5000]
        }
        across = [column for column in table.columns[corner.index + 1 :] if column.header]
        shared = [column for column in across if column.header in down]
        is_code = share(table, corner, is_date) < 0.5 and not (across and all(column.match for column in across))
        is_code = is_code and not (corner.match and corner.match.role == "item" and all(c.period for c in across))
        if is_code and len(shared) > 1 and len(shared) >= 0.7 * len(across) and len(shared) >= 0.6 * len(down):
            table.shape, corner.role = "matrix", "from_item"
            for column in table.columns[: corner.index]:
                column.role = "resource" if column.match and column.match.role == "resource" else "ignore"
            _head_with_codes(across)
            return True
    return False


def _is_transposed(table: Table, candidates: dict[str, list[Column]]) -> bool:
    if candidates["item"] or candidates["resource"] or candidates["code"]:
        return False
    dates = candidates["date"] or [column for column in table.columns[:2] if share(table, column, is_date) >= 0.6]
    if not dates or dates[0].period:
        return False
    rest = [column for column in table.columns if column.header and column not in dates and not _counts_periods(column)]
    texts = [column for column in rest if table.sample(column) and share(table, column, _could_be_number) < 0.5]
    others = [column for column in rest if column.index > dates[0].index and column not in texts]
    named = [column for column in others if column.match and len(column.header) > 2]
    days = [cleaned(cell) for cell in table.sample(dates[0])]
    if len(named) * 2 >= len(others) or (texts and (len(set(days)) < len(days) or len(others) < 2)):
        return False
    table.shape, dates[0].role = "transposed", "date"
    for column in candidates["year"][:1]:
        column.role = "year"
    _head_with_codes(others)
    return True


def _counts_periods(column: Column) -> bool:
    is_period = bool({"period", "periode", "periodo", "weekday", "wochentag"} & set(words(column.header)))
    return is_period or bool(column.match and column.match.role == "year")


def _could_be_number(cell: Cell) -> bool:
    return is_number(cell) or isinstance(cell, Broken) or cleaned(cell) in ("-", "–") or ":" in text_of(cell)


def _head_with_codes(columns: list[Column]) -> None:
    for column in columns:
        column.period = None
        if squeezed(column.header) in TOTALS:
            column.why_unused = tr("a total")
        else:
            column.role, column.code = "quantity", column.header


def field_of_label(label: str) -> Match | None:
    match = recognised(label)
    role = match.role.removeprefix("list:") if match else ""
    is_field = role in ROLES and ROLES[role].is_number and ROLES[role].owner
    return match._replace(role=role) if match and is_field else None


def _find_figures(table: Table) -> None:
    """Key figures under any header, or under none."""
    if table.having("figure") or not table.having("quantity"):
        return
    for column in table.having("ignore", "name", "status", "item"):
        labels = Counter(cleaned(cell) for cell in table.sample(column) if isinstance(cell, str))
        fields = {label: match.role for label in list(labels)[:30] if (match := field_of_label(label))}
        known = sum(labels[label] for label in fields)
        # A list's "Document type: Order" is not a key figure.
        least = 1 / 4 if len(set(fields.values())) > 1 else 1 / 2 if table.shape == "wide" else 2
        if known and known >= least * labels.total() and len(labels) <= 30:
            column.role = "figure"
            return


def _find_key(table: Table, candidates: dict[str, list[Column]], lines: Collection[str]) -> None:
    if not table.having("name") and (
        name := next((c for c in candidates["item"] if c.match == Match("name", GUESS)), None)
    ):
        name.role = "name"
    owners = {ROLES[column.role].owner for column in table.columns if column.is_number}
    labels = {cleaned(cell) for column in table.having("figure") for cell in table.sample(column)}
    owners |= {ROLES[match.role].owner for match in map(field_of_label, labels) if match}
    if not table.having("item", "resource") or (not table.having("item") and owners & {"item", "step"}):
        is_line = not table.having("resource") and ("resource" in owners or bool(table.having("shifts")))
        spare = candidates["code"] or ([] if table.having("resource") else table.having("name"))
        if not spare and not table.having("resource") and table.shape == "wide":
            start = next(column.index for column in table.columns if column.period)
            spare = [column for column in table.having("ignore") if column.index < start and table.sample(column)]
            spare = [column for column in spare if not column.match or len(column.header) < 3][:1]
        if spare and not (table.having("resource") and "resource" in owners):
            is_line = is_line or share(table, spare[0], lambda cell: cleaned(cell) in lines) > 0.5
            spare[0].role = "resource" if is_line else "item"
    if table.having("item"):
        for column in table.having("regular_hours"):
            if squeezed(column.header) in _JUST_HOURS and not table.having("unit_time") and table.having("resource"):
                column.role = "unit_time"
    elif table.having("resource") and not table.having("resource_name"):
        for column in table.having("name"):
            column.role = "resource_name"
    if table.having("holding_cost") and not table.having("opening_stock", "quantity", "late_cost"):
        for column in table.having("overdue"):  # beside a holding cost, "Backorder" is a cost too
            column.role = "late_cost"


def _find_date_and_quantity(table: Table) -> None:
    """Under headers that we do not know, where only one column can be each."""
    if table.shape != "list" or any(ROLES[column.role].owner and column.is_number for column in table.columns):
        return
    tests: dict[str, Callable[[Cell], bool]] = {"date": is_date, "quantity": is_number}
    tests["item"] = lambda cell: not is_date(cell)
    for role, test in tests.items():
        unknown = [column for column in table.having("ignore") if not column.match and share(table, column, test) > 0.7]
        is_missing = not table.having(role, *(["open"] if role == "quantity" else ["resource"] * (role == "item")))
        if is_missing and len(unknown) == 1 and (role == "date" or (table.having("date") and len(table.columns) <= 3)):
            unknown[0].role = role
