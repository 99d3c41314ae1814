"""Recognising the workbooks that we write ourselves. Nothing in the workbook of inputs needs guessing."""

from collections.abc import Sequence
from datetime import date

from pydantic import ValidationError

from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.errors import Fault, InputError
from clspo_app.plan.model.fields import all_described
from clspo_app.plan.model.plan import FORMAT_NAME, Plan
from clspo_app.plan.model.records import Forecast, Item, Resource, Step
from clspo_app.plan.model.resources import Changeover
from clspo_app.plan.model.validation import faults_in
from clspo_app.plan.model.way_parts import Component
from clspo_app.sheets.export.inputs_workbook import (
    ALTERNATIVE,
    ALTERNATIVES_SHEET,
    CHANGEOVERS_SHEET,
    COMPONENTS_SHEET,
    FORECAST_SETTINGS,
    GRIDS,
    ITEMS_SHEET,
    KEY_FIGURE,
    LINES_SHEET,
    ORDER_LINE_HEADERS,
    ORDER_LINES_SHEET,
    OTHER_UNIT,
    OWN_COMPONENTS,
    OWN_ROUTING,
    PERIOD_HEADER,
    PINNED_ORDER_SHEET,
    PLAN_SHEET,
    ROUTINGS_SHEET,
    SETTINGS,
    STORES_SHEET,
    UNITS_IN_IT,
    UNITS_SHEET,
    header_of,
    headers_of,
)
from clspo_app.sheets.importing.cells.units import CHOICES
from clspo_app.sheets.importing.files.sheet import Sheet, cell_at, text_of
from clspo_app.sheets.importing.recognise.layout import table_from_top
from clspo_app.sheets.importing.recognise.roles import ROLES
from clspo_app.sheets.importing.recognise.table import Table, leave_out
from clspo_app.text import tr

WHOLE_SHEETS = {
    ROUTINGS_SHEET: "routing",
    COMPONENTS_SHEET: "components",
    ALTERNATIVES_SHEET: "alternatives",
    CHANGEOVERS_SHEET: "changeovers",
    PINNED_ORDER_SHEET: "pinned_order",
    ORDER_LINES_SHEET: "order_lines",
}
"""The sheets that list everything of a field."""
_OF_A_SCHEDULE = {"Schedule", "Stock", "Summary", "Lots"}


def refuse_schedule_workbook(sheets: Sequence[Sheet]) -> None:
    if sheets[0].name == "Schedule" and {sheet.name for sheet in sheets} >= _OF_A_SCHEDULE:
        raise InputError(
            tr(
                "This is a schedule that CLSPO exported. It holds results, and no inputs to import. To change a plan "
                "in Excel, export its inputs, and import that workbook."
            )
        )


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
        plan = Plan(name=text_of(name), currency=text_of(currency), calendar=calendar)
        consumption = {key: found[label] or 0 for label, key in FORECAST_SETTINGS.items() if label in found}
        return plan.model_copy(update={"forecast": Forecast.model_validate(consumption)}) if consumption else plan
    except ValidationError as error:
        raise InputError(Fault(f"{PLAN_SHEET}, {fault.place}", fault.cause) for fault in faults_in(error)) from None


def own_table(sheet: Sheet, position: int) -> Table:
    table, roles = table_from_top(sheet, position), _roles_on(sheet.name)
    for column in table.columns:
        if column.period:
            table.shape, column.role = "wide", "quantity"
        elif column.header in GRIDS and sheet.name == ITEMS_SHEET:
            leave_out([column], tr("it has no dates"), may_matter=True)
        else:
            column.role = roles.get(column.header, "ignore")
            measure = ROLES[column.role].measure
            column.unit = {"delay": "periods", "share": "fraction"}.get(measure) or CHOICES.get(measure, ("",))[0]
    table.suggestion = (GRIDS | {STORES_SHEET: "store_space", ORDER_LINES_SHEET: "orders"}).get(sheet.name, "")
    return table


def _roles_on(sheet: str) -> dict[str, str]:
    """By header."""
    fields = {header_of(about): key for kind in (Item, Resource, Step) for key, about in all_described(kind).items()}
    roles = {header: key for header, key in fields.items() if key in ROLES}
    roles |= {"Item": "item", "Line": "resource", ALTERNATIVE: "version", KEY_FIGURE: "figure"}
    particular: dict[str, dict[str, str]] = {
        LINES_SHEET: {"Name": "resource_name"},
        ALTERNATIVES_SHEET: {OWN_ROUTING: "own_routing", OWN_COMPONENTS: "own_components"},
        COMPONENTS_SHEET: dict(zip(headers_of(Component), ("component", "per_parent"), strict=True)),
        CHANGEOVERS_SHEET: dict(
            zip(headers_of(Changeover), ("from_item", "item", "setup_time", "setup_cost"), strict=True)
        ),
        STORES_SHEET: {"Store": "store_code", "Name": "store_name"},
        PINNED_ORDER_SHEET: {PERIOD_HEADER: "date"},
        ORDER_LINES_SHEET: dict(
            zip(ORDER_LINE_HEADERS, ("order_number", "customer", "item", "date", "open"), strict=True)
        ),
        UNITS_SHEET: {OTHER_UNIT: "pack_unit", UNITS_IN_IT: "factor"},
    }
    return roles | particular.get(sheet, {})


def own_labels() -> dict[str, str]:
    return {role.label: key for key, role in ROLES.items() if role.is_series}
