"""A preview in words, the same for the window and the command line."""

from collections import defaultdict

from clspo_app.plan.model.calendar import Calendar
from clspo_app.sheets.importing.cells.units import UNITS
from clspo_app.sheets.importing.merge.combining import table_name
from clspo_app.sheets.importing.merge.merger import Total
from clspo_app.sheets.importing.preview import Preview
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.sheets.importing.recognise.corrections import units_for
from clspo_app.sheets.importing.recognise.roles import ROLES
from clspo_app.sheets.importing.recognise.table import Column, Table
from clspo_app.sheets.importing.wording import some
from clspo_app.text import number, tr, tr_count


def length_text(calendar: Calendar) -> str:
    forms = {
        "day": tr_count("{count} day", "{count} days", calendar.periods),
        "week": tr_count("{count} week", "{count} weeks", calendar.periods),
        "month": tr_count("{count} month", "{count} months", calendar.periods),
    }
    return forms[calendar.bucket].format(count=number(calendar.periods))


def calendar_text(calendar: Calendar) -> str:
    first, last = calendar.label(0), calendar.label(calendar.periods - 1)
    return tr("{length}, {first} to {last}").format(length=length_text(calendar), first=first, last=last)


def role_text(table: Table, column: Column) -> str:
    is_named = column.role == "quantity" and table.quantities and not table.having("figure")
    return tr(ROLES[table.quantities if is_named else column.role].label)


def unit_text(table: Table, column: Column) -> str:
    """Empty where it goes without saying."""
    units = units_for(table, column.role) if column.role != "quantity" or table.quantities else ()
    if not units or (not column.unit and table.having("time_unit")):
        return ""
    return "" if (unit := column.unit or units[0]) == "units" else tr(UNITS[unit].label)


def contents(reading: Reading) -> str:
    """What a table gives, in a few words."""
    if not reading.is_used:
        return tr("Not understood") if reading.lack and reading.table.sample_rows else tr("Not used")
    if reading.bad_cells or reading.questions:
        return tr("Needs a look")
    table = reading.table
    fields = [table.quantities] * (not table.having("figure")) + [*table.labels.values()]
    fields += [column.role for column in sorted(table.columns, key=lambda column: not column.is_number)]
    labels = [tr(ROLES[field].label) for field in dict.fromkeys(fields) if field in ROLES and ROLES[field].owner]
    return ", ".join(labels[:3]) or (tr("Routings") if table.having("item") else tr("Regular hours"))


def total_text(total: Total) -> str:
    role = ROLES[total.field]
    counted = tr_count("{count} line", "{count} lines", total.codes) if role.owner == "resource" else ""
    counted = (counted or tr_count("{count} item", "{count} items", total.codes)).format(count=number(total.codes))
    text = tr("{field}: {counted}") if total.amount is None else tr("{field}: {amount} in all, for {counted}")
    return text.format(field=tr(role.label), amount=number(total.amount or 0), counted=counted)


def results(preview: Preview) -> list[str]:
    """What goes into the plan."""
    lines = [total_text(total) for total in preview.totals if total.amount is not None]
    if others := [total for total in preview.totals if total.amount is None]:
        lines.append(", ".join(f"{tr(ROLES[total.field].label)} ({number(total.codes)})" for total in others))
    for codes, one, many in (
        (preview.new_items, "{count} new item: {codes}", "{count} new items: {codes}"),
        (preview.new_lines, "{count} new line: {codes}", "{count} new lines: {codes}"),
    ):
        if codes:
            lines.append(tr_count(one, many, len(codes)).format(count=number(len(codes)), codes=some(codes)))
    return lines


def remarks(preview: Preview) -> list[str]:
    """What the planner should know: what was assumed, changed or lost."""
    return [*(_of(preview, reading, note) for reading in preview.used for note in reading.notes), *preview.notes]


def omissions(preview: Preview) -> list[str]:
    """The tables, columns and rows that are not used."""
    lines = []
    for reading in preview.readings:
        if reading.is_used:
            lines += [_of(preview, reading, text) for text in (*_skipped_rows(reading), *_unused_columns(reading))]
        elif reading.table.sample_rows or len(preview.readings) < 5:
            cause = reading.lack or (tr("it is hidden") if reading.mapping.use is None else tr("you left it out"))
            lines.append(tr("{table} is not used: {cause}.").format(table=table_name(reading), cause=cause))
    return lines


def _of(preview: Preview, reading: Reading, text: str) -> str:
    return f"{table_name(reading)}: {text}" if len(preview.used) > 1 else text


def _skipped_rows(reading: Reading) -> list[str]:
    by_reason: dict[str, list[int]] = defaultdict(list)
    for row, reason in reading.skipped.items():
        by_reason[reason].append(row + 1)
    return [
        tr_count("Row {rows} is skipped: {reason}.", "Rows {rows} are skipped: {reason}.", len(rows)).format(
            rows=some(map(str, sorted(rows))), reason=reason
        )
        for reason, rows in list(by_reason.items())[:30]
    ]


def _unused_columns(reading: Reading) -> list[str]:
    table = reading.table
    unused = [column for column in table.having("ignore") if column.header or table.sample(column)]
    names = [f"{column.title} ({column.why_unused})" if column.why_unused else column.title for column in unused]
    return (
        [tr("Columns not used: {names}.").format(names=", ".join(names[:60]) + "…" * (len(names) > 60))]
        if names
        else []
    )
