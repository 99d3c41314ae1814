"""Recognising the workbook of inputs that we write ourselves. Nothing in it needs guessing."""

from collections.abc import Sequence
from datetime import date

from pydantic import ValidationError

from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.errors import Fault, InputError
from clspo_app.plan.model.fields import described
from clspo_app.plan.model.plan import FORMAT_NAME, Plan
from clspo_app.plan.model.records import Item, Resource, Step
from clspo_app.plan.model.validation import faults_in
from clspo_app.sheets.export.inputs_workbook import GRIDS, KEY_FIGURE, PLAN_SHEET, SETTINGS, header_of
from clspo_app.sheets.importing.cells.units import CHOICES
from clspo_app.sheets.importing.files.sheet import Sheet, cell_at, text_of
from clspo_app.sheets.importing.recognise.layout import table_from_top
from clspo_app.sheets.importing.recognise.roles import ROLES
from clspo_app.sheets.importing.recognise.table import Table
from clspo_app.text import tr


def empty_plan_of(sheets: Sequence[Sheet]) -> Plan | None:
    """With the workbook's name, currency and calendar. None if it is not ours."""
    rows = next((sheet.rows[:20] for sheet in sheets if sheet.name == PLAN_SHEET), [])
    found = {row[0]: cell_at(row, 1) for row in reversed(rows) if row}
    mark, name, currency, start, bucket, periods = (found.get(setting, "") for setting in SETTINGS)
    if mark != FORMAT_NAME:
        return None
    count = int(periods) if isinstance(periods, float) and periods % 1 == 0 else text_of(periods)
    content = {"start": start if isinstance(start, date) else text_of(start), "periods": count}
    try:
        calendar = Calendar.model_validate(content | {"bucket": text_of(bucket).strip().lower()})
        return Plan(name=text_of(name), currency=text_of(currency), calendar=calendar)
    except ValidationError as error:
        raise InputError(Fault(f"{PLAN_SHEET}, {fault.place}", fault.cause) for fault in faults_in(error)) from None


def own_table(sheet: Sheet, position: int) -> Table:
    table = table_from_top(sheet, position)
    roles = {header_of(about): key for record in (Item, Resource, Step) for key, about in described(record).items()}
    roles |= {described(Item)["code"].label: "item", KEY_FIGURE: "figure"}
    if sheet.name == "Lines":
        roles[described(Resource)["name"].label] = "resource_name"
    for column in table.columns:
        if column.period:
            table.shape, column.role = "wide", "quantity"
        elif column.header in GRIDS:
            column.role, column.why_unused = "ignore", tr("it has no dates")
        else:
            column.role = roles.get(column.header, "ignore")
            column.unit = CHOICES.get(ROLES[column.role].measure, ("",))[0]
    table.suggestion = GRIDS.get(sheet.name, "")
    return table


def own_labels() -> dict[str, str]:
    return {role.label: key for key, role in ROLES.items() if role.is_series}
