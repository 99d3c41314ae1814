"""The planner's corrections to the roles of a table's columns."""

from clspo_app.plan.model.errors import InputError, quoted
from clspo_app.plan.model.import_mapping import ImportMapping
from clspo_app.sheets.importing.cells.units import CHOICES
from clspo_app.sheets.importing.cells.words import squeezed
from clspo_app.sheets.importing.recognise.roles import ROLES, SEVERAL
from clspo_app.sheets.importing.recognise.table import Column, Table, leave_out
from clspo_app.text import tr

PERIODS = "*"
"""Stands in corrections for all the columns that are headed by a period or an item."""


def columns_named(table: Table, key: str) -> list[Column]:
    if key == PERIODS:
        return [column for column in table.columns if column.is_in_a_series]
    by_header = [column for column in table.columns if column.key == key]
    by_header = by_header or [column for column in table.columns if squeezed(column.header) == squeezed(key) != ""]
    return by_header or [column for column in table.columns if column.letters == key]


def is_choice(table: Table, choice: str) -> bool:
    role, _, unit = choice.partition(":")
    return role in ROLES and (not unit or unit in units_for(table, role))


def correct(table: Table, mapping: ImportMapping) -> None:
    for key, choice in mapping.columns.items():
        if not is_choice(table, choice):
            raise InputError(tr("{choice} is not a role that a column can have.").format(choice=quoted(choice)))
        for column in columns_named(table, key):
            _correct_column(table, column, choice)
    if table.shape == "transposed" and table.having("item", "resource"):
        table.shape = "list"
        leave_out([column for column in table.columns if column.code and not column.is_chosen], may_matter=True)
        for column in table.columns:
            column.code = ""
    if table.having("from_item"):
        table.shape = "matrix"


def _correct_column(table: Table, column: Column, choice: str) -> None:
    role, _, unit = choice.partition(":")
    if role in ("resource", "either_line"):
        table.lines_are_alternatives = role == "either_line"
        role = "resource"
    if role not in SEVERAL and not column.is_in_a_series:
        leave_out([other for other in table.having(role) if not other.is_in_a_series])
        table.questions = [question for question in table.questions if question.role != role]
    table.doubts = [
        doubt for doubt in table.doubts if not doubt.confirmation or column.key not in doubt.confirmation.columns
    ]
    if unit or column.role != role:
        column.unit = unit
    column.role = role
    column.why_unused = ""
    column.is_chosen = True


def units_for(table: Table, role: str) -> tuple[str, ...]:
    if role == "quantity" and not table.quantities:
        return tuple(unit for choices in CHOICES.values() for unit in choices)
    return CHOICES.get(ROLES[table.quantities if role == "quantity" else role].measure, ())
