"""`clspo import`: a spreadsheet into a new plan, or into an existing one."""

import argparse
import sys
from pathlib import Path

from clspo_app.commands.options import output_file, whole_number
from clspo_app.plan import InputError, load_plan, save_plan
from clspo_app.plan.model.errors import Fault
from clspo_app.plan.model.import_mapping import ImportMapping
from clspo_app.sheets.importing import Options, Preview, open_source, preview_import, report
from clspo_app.sheets.importing.progress import part_of
from clspo_app.sheets.importing.recognise.roles import QUANTITIES
from clspo_app.text import number, tr

KINDS = QUANTITIES | {"forecast": "demand", "production-orders": "firm", "capacity": "regular_hours"}
KINDS |= {"items": "", "routings": ""}  # known by their headers anyway
MOST_DIFFERENCES = 30


def _assignment(text: str) -> tuple[str, str]:
    name, sign, value = text.rpartition("=")
    if not sign or not name:
        raise argparse.ArgumentTypeError(tr("{text} has no = between the name and its meaning").format(text=text))
    return name, value.strip()


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", type=Path, help=tr("a workbook, CSV or text file"))
    add("-o", "--output", metavar="PLAN", type=output_file(), required=True, help=tr("the plan to write"))
    add("--into", metavar="PLAN", type=Path, help=tr("start from this plan, and not from an empty one"))
    add(
        "--as", dest="kind", choices=KINDS, metavar="KIND", help=tr("what the quantities are: ") + ", ".join(QUANTITIES)
    )
    add("--sheet", metavar="NAME", action="append", default=[], help=tr("read only this sheet; may be repeated"))
    add("--bucket", choices=("day", "week", "month"), help=tr("the periods of a new plan"))
    add("--dates", choices=("dmy", "mdy"), default="", help=tr("whether 01/02/2027 has the day or the month first"))
    add("--decimal", choices=(".", ","), default="", metavar=".|,", help=tr("the decimal mark"))
    add("--year", type=whole_number(1950, 2098), default=0, help=tr("the year of the first period that has none"))
    add("--lengthen", action="store_true", help=tr("lengthen the plan to take dates past its horizon"))
    add("--header-row", metavar="N", type=whole_number(1), help=tr("the row that has the headers"))
    add(
        "--column",
        metavar="HEADER=ROLE[:UNIT]",
        type=_assignment,
        action="append",
        default=[],
        help=tr("what a column is"),
    )
    add(
        "--label",
        metavar="TEXT=MEANING",
        type=_assignment,
        action="append",
        default=[],
        help=tr("what a status or key figure means"),
    )
    add("--line", metavar="CODE", default="", help=tr("the line for times and hours that name none"))
    add("--add-up", action="store_true", help=tr("add up sheets that give quantities for the same items and days"))
    add("--skip-bad-cells", action="store_true", help=tr("list bad cells, and import the rest"))


def run(arguments: argparse.Namespace) -> int:
    plan = load_plan(arguments.into) if arguments.into else None
    try:
        source = open_source(arguments.file, part_of(_show_progress, 0, 0.5))
        options = _options(arguments, len(source.sheets))
        preview = preview_import(source, plan, options, part_of(_show_progress, 0.5, 1))
    finally:
        if sys.stderr and sys.stderr.isatty():
            print("\r" + " " * 30 + "\r", end="", file=sys.stderr)
    if preview.plan is None:
        raise InputError(_refusal(preview))
    save_plan(preview.plan, arguments.output)
    print("\n".join(_summary(preview)))
    return 0


def _show_progress(done: float) -> None:
    if sys.stderr and sys.stderr.isatty():
        print("\r" + tr("Importing: {done:.0%}").format(done=done), end="", file=sys.stderr, flush=True)


def _options(arguments: argparse.Namespace, sheets: int) -> Options:
    corrections = ImportMapping(
        quantities=KINDS.get(arguments.kind, ""),
        columns=dict(arguments.column),
        labels=dict(arguments.label),
        dates=arguments.dates,
        decimal=arguments.decimal,
    )
    return Options(
        for_all=corrections,
        header_rows={(sheet, 0): arguments.header_row - 1 for sheet in range(sheets) if arguments.header_row},
        sheets=tuple(arguments.sheet),
        horizon="lengthen" if arguments.lengthen else "keep",
        bucket=arguments.bucket,
        year=arguments.year,
        line=arguments.line,
        add_up=arguments.add_up,
        skip_bad_cells=arguments.skip_bad_cells,
    )


def _refusal(preview: Preview) -> list[Fault]:
    settle = tr("{question} Say so with {flag}")
    faults = [Fault("", settle.format(question=question.text, flag=question.flag)) for question in preview.questions]
    if any(reading.table.sample_rows for reading in preview.readings) and not preview.used:
        advice = tr("Say what it holds with --as, --column HEADER=ROLE or --header-row.")
        return [*preview.faults, Fault("", advice)]
    return [*faults, *preview.faults]


def _summary(preview: Preview) -> list[str]:
    assert preview.plan
    lines = [report.calendar_text(preview.plan.calendar), *report.results(preview), *report.remarks(preview)]
    if preview.longer_calendar and preview.longer_calendar != preview.plan.calendar:
        lines.append(
            tr("--lengthen would make it {calendar}.").format(calendar=report.calendar_text(preview.longer_calendar))
        )
    lines += report.omissions(preview)
    lines += [tr("Skipped: {fault}").format(fault=fault) for fault in preview.bad_cells]
    surprises = preview.surprises
    for code, difference in surprises[:MOST_DIFFERENCES]:
        for is_different, text, found, expected in (
            (
                difference.of_stock,
                tr("{code}: stock {found}, expected {expected}"),
                difference.stock,
                difference.expected_stock,
            ),
            (
                difference.of_orders,
                tr("{code}: orders {found}, expected {expected}"),
                difference.orders,
                difference.expected_orders,
            ),
        ):
            lines += [text.format(code=code, found=number(found), expected=number(expected))] if is_different else []
    if len(surprises) > MOST_DIFFERENCES:
        lines.append(tr("… and {count} more").format(count=len(surprises) - MOST_DIFFERENCES))
    return lines
