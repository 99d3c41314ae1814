"""Made-up files for the import's tests, and ways to import them."""

from datetime import date, timedelta
from pathlib import Path
from textwrap import dedent

import openpyxl

from clspo_app.plan import Plan
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.fields import per_period
from clspo_app.plan.model.import_mapping import ImportMapping
from clspo_app.plan.model.records import Item, Resource
from clspo_app.plan.model.ways import ways_of
from clspo_app.sheets.importing import Options, open_source, preview_import, report

SAMPLES = Path(__file__).parent / "sheets" / "importing" / "samples"
MONDAYS = [date(2027, 1, 4) + timedelta(weeks=week) for week in range(4)]


def base(*items, lines=("L1",), start=MONDAYS[0], bucket="week", periods=4):
    """Items are codes or records."""
    return Plan(
        calendar=Calendar(start=start, bucket=bucket, periods=periods),
        resources=tuple(Resource(code=line, regular_hours=40) for line in lines),
        items=tuple(Item(code=item) if isinstance(item, str) else item for item in items),
    )


def write_text(path, text, encoding="utf-8"):
    path.write_bytes(dedent(text).lstrip("\n").encode(encoding))
    return path


def write_workbook(path, sheets, merges=(), hidden=()):
    """A cell is a value, or a value and its number format. Merges are addresses on the first sheet."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row, cells in enumerate(rows, 1):
            for column, entry in enumerate(cells, 1):
                value, code = entry if isinstance(entry, tuple) else (entry, None)
                if value in (None, "") and not code:
                    continue
                cell = sheet.cell(row, column, value)
                if code or isinstance(value, date):
                    cell.number_format = code or "dd/mm/yyyy"
        if name in hidden:
            sheet.sheet_state = "hidden"
    for merge in merges:
        book.worksheets[0].merge_cells(merge)
    book.active = next(sheet for sheet in book if sheet.title not in hidden)
    book.save(path)
    return path


def previewed(path, into=None, **choices):
    """Choices are fields of the options or of a mapping."""
    mapping = {key: choices.pop(key) for key in list(choices) if key in ImportMapping.model_fields}
    return preview_import(open_source(path), into, Options(for_all=ImportMapping(**mapping), **choices))


def imported(path, into=None, **choices):
    """Also checks that importing a second time changes nothing."""
    preview = previewed(path, into, **choices)
    assert preview.plan, said(preview)
    again = previewed(path, preview.plan, **choices)
    assert again.plan == preview.plan, said(again)
    return preview.plan


def said(preview):
    asked = [f"{question.text} {question.flag}" for question in preview.questions]
    return "\n".join(
        [
            *map(str, preview.faults),
            *asked,
            *(doubt.text for doubt in preview.doubts),
            *preview.oddities,
            *report.remarks(preview),
            *report.omissions(preview),
        ]
    )


def refusal(path, into=None, **choices):
    preview = previewed(path, into, **choices)
    assert preview.plan is None
    return said(preview)


def rows_of(plan, field, records="items"):
    periods = plan.calendar.periods
    return {record.code: list(per_period(getattr(record, field), periods)) for record in getattr(plan, records)}


def values_of(plan, field):
    return {item.code: getattr(item, field) for item in plan.items}


def routings_of(plan):
    return {
        item.code: [(step.resource, round(step.unit_time, 9), round(step.setup_time, 9)) for step in item.routing]
        for item in plan.items
    }


def bills_of(plan):
    return {(way.name, part.item): round(part.quantity, 9) for way in ways_of(plan) for part in way.item.components}


def ways_to_make(plan, code):
    """Each way's steps by its name, which is empty for the item's own."""
    return {
        way.alternative: [(s.resource, round(s.unit_time, 9), round(s.setup_time, 9)) for s in way.item.routing]
        for way in ways_of(plan)
        if way.item.code == code
    }


def changeovers_of(plan, key="time"):
    rows = ((line.code, row) for line in plan.resources for row in line.changeovers)
    return {(line, row.from_family, row.to_family): getattr(row, key) for line, row in rows}


def concerns(preview):
    """What keeps an import that can be made from being shown as ready."""
    assert preview.plan, said(preview)
    return "\n".join([*(doubt.text for doubt in preview.doubts), *preview.oddities])
