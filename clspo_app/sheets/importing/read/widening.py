"""Whether a date stands for its day, or for the week or month that it starts or ends."""

import math
import re

from clspo_app.plan.model.import_mapping import ImportMapping, Numbered
from clspo_app.plan.model.records import HOURS
from clspo_app.sheets.importing.cells.numbers import rough_value
from clspo_app.sheets.importing.cells.period_labels import WEEK_ENDING
from clspo_app.sheets.importing.cells.periods import SUNDAY, Span, WeekDate, as_months, month_of, week_of, widened
from clspo_app.sheets.importing.cells.words import plain
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.sheets.importing.recognise.roles import FLOWS
from clspo_app.sheets.importing.recognise.table import Table
from clspo_app.text import tr

_SAYS_ENDING = re.compile(r"\b(?:w/e|w\.e\.|(?:week|wk)s?[ _]end(?:ing)?)\b")


_SAYS_STARTING = re.compile(
    r"\b(?:w/[cb]|wc|(?:week|wk)s?[ _](?:commencing|start(?:ing)?|beginning|of)|woche ab|semaine du)\b"
)


def weeks_dated_by(table: Table) -> WeekDate:
    dating = [*table.having("date"), *(column for column in table.columns if column.period)][:3]
    headers = [plain(column.header) for column in dating]
    around = plain(f"{table.title[-100:]} {table.corner}") if table.shape != "list" else ""
    if any(WEEK_ENDING.match(header) or _SAYS_ENDING.search(header) for header in headers) or _SAYS_ENDING.search(
        around
    ):
        return "end"
    return "start" if any(map(_SAYS_STARTING.search, [*headers, around])) else ""


def wider_spans(reading: Reading, spans: list[Span], counted_in: Numbered) -> dict[Span, Span]:
    """The week or month that each single day stands for. `counted_in` is what the header of the dates says."""
    table, dated_by = reading.table, weeks_dated_by(reading.table)
    days = [span for span in spans if span.days == 1]
    if table.is_stock_list:
        return {}
    if table.shape == "list" and counted_in == "month":
        return {span: month_of(span.first) for span in days}
    if table.shape != "list" or dated_by:
        return widened(spans, dated_by)
    if counted_in == "week" and len({span.first.weekday() for span in days}) == 1:
        return {span: week_of(span.first, "") for span in days if span.first.year < 9999}
    if not table.having("item"):
        return {} if _names_single_days(table, days) else widened(spans)
    if not table.having("quantity", "open", *FLOWS):
        return widened(spans)
    return _periods_of_a_forecast(reading, days) if len(days) == len(spans) else {}


def _names_single_days(table: Table, days: list[Span]) -> bool:
    """Of a list of hours: two holidays a week apart are not two weeks."""
    cells = [cell for column in table.having("quantity", *HOURS) for cell in table.sample(column)]
    most = max(map(rough_value, cells), default=math.inf)
    start_weeks = all(span.first.weekday() in (0, SUNDAY) for span in days)
    return most == 0 or (most <= 24 and (not start_weeks or len(set(days)) < 3))


def _periods_of_a_forecast(reading: Reading, days: list[Span]) -> dict[Span, Span]:
    """Orders are due on their day. A forecast on the 1st is for the month, and one on Sundays for the week."""
    table = reading.table
    column = table.having("date")[0]
    is_forecast = table.quantities == "demand" or bool(table.having("demand"))
    if not is_forecast or table.lists_documents or table.having("status", "open", "delivered") or not days:
        return {}
    if wider := as_months(days):
        text = tr("Every date starts or ends a month, so each quantity is for its month or quarter.")
    elif len(set(days)) > 1 and all(span.first.weekday() == SUNDAY for span in days):
        wider, text = (
            widened(days),
            tr("Every date is a Sunday, so each quantity is for the week from then."),
        )
    elif len(set(days)) == 1 and days[0].first.day == 1 and table.suggestion == "demand":
        wider, text = {days[0]: month_of(days[0].first)}, tr("The only date is a 1st, so it is read as that month.")
    else:
        return {}
    is_sure = table.suggestion == "demand" and len(set(days)) > 2
    if is_sure or column.is_chosen:
        reading.notes.add_text(text)
    else:
        reading.doubt(text, ImportMapping(columns={column.key: "date"}))
    return wider
