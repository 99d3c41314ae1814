"""The sheets that are plain lists: problems, changes, notes and lots."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from clspo_app.plan.analysis.changes import changes_since_release
from clspo_app.plan.explain import problems_of
from clspo_app.sheets.export.tables import Row, Table, column, shown
from clspo_app.sheets.export.workbook.source import Source, number_column
from clspo_app.text import tr

WIDE_DATE = [date(2027, 12, 28)]


def problems(source: Source, name: str) -> Table:
    found, label = problems_of(source.plan), source.calendar.label
    rows = (
        Row(
            [
                entry.label,
                entry.item,
                entry.resource,
                None if entry.period is None else label(entry.period),
                entry.sentence,
            ],
            marks={0: "bad"} if entry.is_serious else None,
        )
        for entry in found
    )
    columns = [
        column(tr("Kind"), "text", {entry.label for entry in found}),
        source.item_columns["code"],
        source.line_column,
        column(tr("Period"), "text", [label(0) + " "]),
        column(tr("Problem"), "sentence", least=80),
    ]
    if not found:
        return Table(name, columns, [Row([tr("Nothing is late, overloaded or below safety stock.")], "group")])
    return Table(name, columns, rows, len(found), filtered=True)


def changes(source: Source, name: str) -> Table:
    assert source.plan.released
    found = changes_since_release(source.plan)
    cells = {entry[0]: entry for entry in source.item_cells}
    labels = {None: None} | {period: source.calendar.label(period) for period in range(source.calendar.periods)}
    rows = (
        Row(
            [
                *cells.get(change.item, (change.item, None, None)[: len(source.item_columns)]),
                change.kind_label,
                labels[change.old_period],
                change.old_quantity,
                labels[change.period],
                change.quantity,
            ]
        )
        for change in found
    )
    quantities = np.array([amount or 0 for change in found for amount in (change.quantity, change.old_quantity)])
    columns = [
        *source.item_columns.values(),
        column(tr("Change"), "text", {change.kind_label for change in found}),
        column(tr("Period released"), "text", labels.values()),
        number_column(tr("Quantity released"), "quantity", quantities),
        column(tr("Period now"), "text", labels.values()),
        number_column(tr("Quantity now"), "quantity", quantities),
    ]
    legend = tr("Changes since the release of {date}").format(date=shown(source.plan.released.on, "date"))
    if not found:
        return Table(name, columns, [Row([tr("Nothing has changed since the release.")], "group")], legend=legend)
    return Table(name, columns, rows, len(found), landscape=False, filtered=True, legend=legend)


def notes(source: Source, name: str) -> Table:
    pairs = zip(source.item_cells, source.plan.items, strict=True)
    rows = [Row([*cells, item.note]) for cells, item in pairs if item.note]
    return Table(name, [*source.item_columns.values(), column(tr("Note"), "sentence", least=80)], rows, len(rows))


def lots(source: Source, name: str) -> Table:
    """A row per lot and nothing else, for an ERP or a pivot table. The CSV file holds the same."""
    made, calendar = source.cut(source.schedule.lots), source.calendar
    days = [(calendar.first_day(period), calendar.last_day(period)) for period in range(source.periods)]

    def rows() -> Iterator[Row]:
        for item, quantities in zip(source.plan.items, made, strict=True):
            for (first, last), quantity in zip(days, quantities.tolist(), strict=True):
                if quantity:
                    yield Row((item.code, first, last, quantity))

    columns = [
        source.item_columns["code"],
        column(tr("Start date"), "date", WIDE_DATE),
        column(tr("Due date"), "date", WIDE_DATE),
        number_column(tr("Quantity"), "quantity", made),
    ]
    return Table(name, columns, rows(), int(np.count_nonzero(made)), landscape=False, filtered=True)
