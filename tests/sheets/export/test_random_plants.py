"""The sheets of plans that mix every rule agree with each other."""

from collections import Counter

import numpy as np
import pytest

from clspo_app.sheets.export.workbook import SHEETS, sheet_names
from clspo_app.sheets.export.workbook.source import Source
from random_plans import random_plan, randomly_scheduled


def cells_by_title(table):
    titles = [column.title for column in table.columns]
    return [dict(zip(titles, row.cells, strict=False)) for row in table.rows if row.style != "group"]


def totals(rows, key, amount):
    sums = Counter()
    for row in rows:
        sums[row[key]] += row.get(amount) or 0
    return {name: total for name, total in sums.items() if total}


@pytest.mark.parametrize("seed", range(12))
def test_the_sheets_agree(seed):
    plan = randomly_scheduled(random_plan(seed), seed)
    source = Source(plan)
    tables = {name: SHEETS[name].make(source, name) for name in sheet_names(plan) if name != "Problems"}
    sheets = {name: cells_by_title(table) for name, table in tables.items()}
    days = [plan.calendar.first_day(period) for period in range(plan.calendar.periods)]
    assert totals(sheets["Lots"], "Item", "Quantity") == pytest.approx(totals(sheets["Schedule"], "Item", "Total"))

    detail = {
        (row["Item"], row["Figure"]): np.array([row[day] for day in days]) for row in sheets.get("Stock detail", ())
    }
    for item in plan.items if detail else ():
        coming = sum(detail.get((item.code, label), 0) for label in ("Lots arriving", "Receipts"))
        going = sum(detail.get((item.code, label), 0) for label in ("Due to customers", "Taken by parents", "Expired"))
        change = np.diff(detail[item.code, "Stock"], prepend=item.opening_stock)
        assert change == pytest.approx(coming - going, abs=1e-5)
    for sheet, figure in (("Pick list", "Taken by parents"), ("Waste", "Expired")):
        listed = [row for row in sheets.get(sheet, ()) if row["Item"]]
        in_detail = {code: values.sum() for (code, label), values in detail.items() if label == figure}
        assert totals(listed, "Item", "Quantity") == pytest.approx(in_detail)

    changeovers = sum(row.get("Changeover hours") or row.get("Setup hours") or 0 for row in sheets["Run list"])
    in_hours = sum(row["Total"] for row in sheets.get("Hours", ()) if row["Hours"].startswith("Of which"))
    assert changeovers == pytest.approx(in_hours)
