"""The planner's corrections to the roles of a table's columns."""

from clspo_app.plan.model.errors import InputError, quoted
from clspo_app.plan.model.import_mapping import ImportMapping
from clspo_app.sheets.importing.cells.units import CHOICES
from clspo_app.sheets.importing.cells.words import squeezed
from clspo_app.sheets.importing.files.sheet import column_letters
from clspo_app.sheets.importing.recognise.roles import ROLES
from clspo_app.sheets.importing.recognise.table import Column, Table, leave_out
from clspo_app.text import tr

PERIODS = "*"
"""Stands in corrections for all the columns that are headed by a period or an item."""


_SEVERAL = {"ignore", "status", "closed", "time_unit"}


def columns_named(table: Table, key: str) -> list[Column]:
    if key == PERIODS:
        return [column for column in table.columns if column.period or column.code]
    by_header = [column for column in table.columns if column.key == key]
    by_header = by_header or [column for column in table.columns if squeezed(column.header) == squeezed(key) != ""]
    return by_header or [column for column in table.columns if column_letters(column.index) == key]


def is_choice(table: Table, choice: str) -> bool:
    role, _, unit = choice.partition(":")
    return role in ROLES and (not unit or unit in units_for(table, role))


def correct(table: Table, mapping: ImportMapping) -> None:
    for key, choice in mapping.columns.items():
        role, _, unit = choice.partition(":")
        if not is_choice(table, choice):
            raise InputError(tr("{choice} is not a role that a column can have.").format(choice=quoted(choice)))
        for column in columns_named(table, key):
            if role not in _SEVERAL and not column.period and not column.code:
                leave_out([other for other in table.having(role) if not other.period and not other.code])
                table.questions = [q for q in table.questions if role not in q.answers[0][1].values()]
            column.unit = unit or (column.unit if column.role == role else "")
            column.role, column.why_unused = role, ""
    if table.shape == "transposed" and table.having("item", "resource"):
        table.shape = "list"
        leave_out([column for column in table.columns if column.code and column.key not in mapping.columns])
        for column in table.columns:
            column.code = ""
    if table.having("from_item"):
        table.shape = "matrix"


def units_for(table: Table, role: str) -> tuple[str, ...]:
    if role == "quantity" and not table.quantities:
        return tuple(unit for choices in CHOICES.values() for unit in choices)
    return CHOICES.get(ROLES[table.quantities if role == "quantity" else role].measure, ())
