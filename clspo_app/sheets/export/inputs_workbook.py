"""The workbook of a plan's inputs. It imports back to the same plan, and an empty plan's is the blank template.

Its sheets' names and headers are a format, so they are not translated.
"""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.fields import About, compact, described, per_period
from clspo_app.plan.model.plan import FORMAT_NAME, Plan
from clspo_app.plan.model.records import AMOUNTS, HOURS, Item, Resource, Step
from clspo_app.sheets.export.tables import Column, Kind, Row, Table, Value, column
from clspo_app.sheets.export.xlsx.writer import write_tables
from clspo_app.text import tr

PLAN_SHEET, ROUTINGS_SHEET = "Plan", "Routings"
SETTINGS = ("Format", "Name", "Currency", "First day", "Period", "Number of periods")
GRIDS = {described(Item)[key].label: key for key in (*AMOUNTS, "firm")}
"""The fields that have a sheet of their own."""
KEY_FIGURE = "Key figure"
IMPORTED_PINS = "Imported pins"
SHEETS = (*GRIDS, "Items", "Lines", ROUTINGS_SHEET, "Hours", "By period")


def write_inputs(plan: Plan, path: str | Path, on_progress: Callable[[float], None] | None = None) -> None:
    """Raises WriteError."""
    tables = [_settings(plan), *(_grid(plan, name, field) for name, field in GRIDS.items())]
    tables += [_records("Items", Item, plan.items, tuple(GRIDS.values()))]
    tables += [_records("Lines", Resource, plan.resources, HOURS), _routings(plan)]
    tables += [_figures(plan, "Hours", Resource, plan.resources), _figures(plan, "By period", Item, plan.items)]
    write_tables(tables, path, title=plan.name, on_progress=on_progress)


def header_of(about: About) -> str:
    return (
        f"{about.label} (h)" if about.unit in ("hours", "hours per unit") and about.shape == "number" else about.label
    )


def _settings(plan: Plan) -> Table:
    calendar = plan.calendar
    format_label, name, currency, first_day, period, periods = SETTINGS
    how_to = tr("Fill in the sheets that you need, and import this workbook. Keep their names and their first rows.")
    mind_the_dates = tr("If you change the periods, change the dates in the sheets' first rows too.")
    rows = [
        Row([format_label, FORMAT_NAME, how_to]),
        Row([name, plan.name]),
        Row([currency, plan.currency]),
        Row([first_day, calendar.start, mind_the_dates], kind="date"),
        Row([period, calendar.bucket, tr("day, week or month")]),
        Row([periods, calendar.periods], kind="quantity"),
    ]
    rows += [Row(()), Row((tr("What the columns mean"),), "group")]
    rows += [
        Row((about.label, None, tr(about.help)))
        for record in (Item, Step, Resource)
        for about in described(record).values()
        if about.help
    ]
    rows.append(
        Row(("By period", None, tr("Costs and safety stocks that change over time: a row per item and field.")))
    )
    rows.append(Row((KEY_FIGURE, None, tr("What a row holds. On the sheet Hours: Regular hours or Overtime limit."))))
    columns = [Column("Setting", "text", 22), Column("Value", "text", 24), Column("Remark", "sentence", 95)]
    return Table(PLAN_SHEET, columns, rows, len(rows))


def _periods(calendar: Calendar) -> list[Column]:
    return [Column(calendar.first_day(period), "quantity", 12, title_kind="date") for period in range(calendar.periods)]


def _key_columns(kind: type[Item | Resource], records: Sequence[Item | Resource]) -> list[Column]:
    about = described(kind)
    return [
        column(about["code"].label, "code", (record.code for record in records), least=14),
        column(about["name"].label, "text", (record.name for record in records), least=20),
    ]


def _grid(plan: Plan, name: str, field: str) -> Table:
    def cells(item: Item) -> Sequence[Value]:
        if field == "firm":
            return item.firm or ()
        values: float | tuple[float, ...] = getattr(item, field)
        if not values:
            return ()
        return [value or None for value in per_period(values, plan.calendar.periods)]

    rows = (Row((item.code, item.name, *cells(item))) for item in plan.items)
    columns = [*_key_columns(Item, plan.items), *_periods(plan.calendar)]
    return Table(name, columns, rows, len(plan.items), key_columns=2)


def _constant(value: Value | tuple[float, ...]) -> Value:
    """None for what changes over time."""
    single = compact(value) if isinstance(value, tuple) else value
    return None if isinstance(single, tuple) else single


def _records(name: str, kind: type[Item | Resource], records: Sequence[Item | Resource], apart: Sequence[str]) -> Table:
    fields = {key: about for key, about in described(kind).items() if key not in ("code", "name", *apart)}
    kinds: dict[str, Kind] = {key: "text" if about.shape == "text" else "quantity" for key, about in fields.items()}
    columns = [column(about.label, kinds[key], least=30 if key == "note" else 11) for key, about in fields.items()]
    rows = (Row((record.code, record.name, *(_constant(getattr(record, key)) for key in fields))) for record in records)
    return Table(name, [*_key_columns(kind, records), *columns], rows, len(records), key_columns=1)


def _routings(plan: Plan) -> Table:
    fields = described(Step)
    columns = [_key_columns(Item, plan.items)[0], _key_columns(Resource, plan.resources)[0]]
    columns += [column(header_of(about), "quantity", least=18) for key, about in fields.items() if key != "resource"]
    rows = (Row((item.code, *(getattr(step, key) for key in fields))) for item in plan.items for step in item.routing)
    return Table(ROUTINGS_SHEET, columns, rows, len(plan.items), key_columns=1)


def _figures(plan: Plan, name: str, kind: type[Item | Resource], records: Sequence[Item | Resource]) -> Table:
    series = {key: about.label for key, about in described(kind).items() if about.shape == "series"}

    def rows() -> Iterator[Row]:
        for record in records:
            for key, label in series.items():
                value = getattr(record, key)
                if key in HOURS or (key not in GRIDS.values() and value is not None and _constant(value) is None):
                    yield Row((record.code, label, *per_period(value, plan.calendar.periods)))
            if isinstance(record, Item) and record.imported_firm:
                yield Row((record.code, IMPORTED_PINS, *record.imported_firm))

    columns = [_key_columns(kind, records)[0], Column(KEY_FIGURE, "text", 18), *_periods(plan.calendar)]
    return Table(name, columns, rows(), len(records), key_columns=2)
