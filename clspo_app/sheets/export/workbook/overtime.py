"""Each period that needs overtime, with room to sign it off."""

import numpy as np

from clspo_app.plan.analysis.words import listing
from clspo_app.sheets.export.tables import SIGNS, Kind, Row, Table, Value, column, fitted_columns
from clspo_app.sheets.export.workbook.source import Source, title_of
from clspo_app.text import tr

HOURS_COLUMN = 4
MOST_ITEMS = 3


def overtime(source: Source, name: str) -> Table:
    problem, evaluation, calendar = source.problem, source.evaluation, source.calendar
    needed = source.cut(source.overtime)
    hours = {tr("Overtime hours"): needed}
    if problem.overtime_block.any():
        hours[tr("Hours paid")] = source.cut(evaluation.paid_overtime)
    cost = source.cut(evaluation.paid_overtime * problem.overtime_cost)
    rows = []
    for index, line in enumerate(source.plan.resources):
        periods = np.flatnonzero(needed[index]).tolist()
        if not periods:
            continue
        rows.append(Row([title_of(line)], "group"))
        for period in periods:
            when: list[Value] = [calendar.label(period), calendar.first_day(period), calendar.last_day(period)]
            figures = [float(values[index, period]) for values in (*hours.values(), problem.overtime_limit, cost)]
            cells = [line.code, *when, *figures, _largest_lots(source, index, period)]
            rows.append(Row(cells, marks={HOURS_COLUMN: "bad"} if evaluation.overload[index, period] else None))
        totals = [float(values[index].sum()) for values in hours.values()]
        rows.append(Row([line.code, tr("Total"), None, None, *totals, None, float(cost[index].sum())], "total"))
    headings: list[tuple[str, Kind]] = [
        (tr("Line"), "code"),
        (tr("Period"), "text"),
        (tr("From"), "date"),
        (tr("To"), "date"),
    ]
    headings += [(title, "hours") for title in (*hours, tr("Overtime limit"))]
    headings += [(source.in_money(tr("Cost")), "money"), (tr("Items that take most hours"), "text")]
    columns = [*fitted_columns(headings, rows), column(tr("Approved by"), "text", least=20)]
    legend = tr("{bad} more than the overtime limit").format(bad=SIGNS["bad"]) if evaluation.overload.any() else ""
    return Table(name, columns, rows or [Row([tr("No overtime is needed.")], "group")], len(rows), legend=legend)


def _largest_lots(source: Source, line: int, period: int) -> str:
    runs = source.evaluation.runs
    span = runs.span(line, period)
    items = source.problem.item_of[runs.way[span]]
    taken = np.bincount(items, runs.run_hours[span] + runs.setup_hours[span])
    largest = np.argsort(-taken, kind="stable")[: min(np.count_nonzero(taken), MOST_ITEMS)]
    return listing([source.plan.items[row].code for row in largest.tolist()])
