"""The schedule as a workbook, for the shop floor's wall and for the ERP."""

from collections.abc import Callable
from pathlib import Path

from clspo_app.plan import Plan
from clspo_app.sheets.export.tables import Table
from clspo_app.sheets.export.workbook import by_item, by_line, lists, summary
from clspo_app.sheets.export.workbook.source import Source
from clspo_app.sheets.export.xlsx.writer import write_tables

SHEETS: dict[str, Callable[[Source, str], Table]] = {
    "Schedule": by_item.schedule,
    "Stock": by_item.stock,
    "Hours": by_line.hours,
    "Summary": summary.summary,
    "Run list": by_line.run_list,
    "Overtime": by_line.overtime,
    "Load chart": by_line.load_charts,
    "Problems": lists.problems,
    "Changes": lists.changes,
    "Notes": lists.notes,
    "Lots": lists.lots,
}
"""The names are not translated: other people's formulas and scripts refer to them."""


def sheet_names(plan: Plan) -> list[str]:
    """The sheets that this plan has something to show in."""
    absent = [] if plan.resources else ["Hours", "Overtime", "Load chart"]
    absent += [] if plan.released else ["Changes"]
    absent += [] if any(item.note for item in plan.items) else ["Notes"]
    return [name for name in SHEETS if name not in absent]


def write_workbook(plan: Plan, path: str | Path, on_progress: Callable[[float], None] | None = None) -> None:
    """Raises InputError if the plan has no schedule, or the file cannot be written."""
    source = Source(plan)
    tables = [SHEETS[name](source, name) for name in sheet_names(plan)]
    write_tables(tables, path, title=source.title, warning=source.warning, on_progress=on_progress)
