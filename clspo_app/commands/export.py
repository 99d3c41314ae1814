"""`clspo export`: a plan's saved schedule as a workbook or as CSV."""

import argparse
import contextlib
import locale
from pathlib import Path

from clspo_app.commands.options import output_file
from clspo_app.commands.terminal import note
from clspo_app.plan import InputError, load_plan
from clspo_app.plan.analysis.arrays import is_out_of_date
from clspo_app.sheets.export.csv_export import write_csv
from clspo_app.sheets.export.workbook import write_workbook
from clspo_app.text import tr


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("plan", metavar="PLAN", type=Path, help=tr("a plan file that holds a schedule"))
    add("-o", "--output", metavar="OUT", required=True, type=output_file(".xlsx", ".csv"), help="OUT.xlsx, OUT.csv")
    add("--protect-codes", action="store_true", help=tr("in CSV, keep Excel from reading a code such as 0017 as 17"))


def run(arguments: argparse.Namespace) -> int:
    plan = load_plan(arguments.plan)
    if plan.schedule is None:
        cause = tr("{name} has no schedule to export. Make one with: clspo solve PLAN -o PLAN")
        raise InputError(cause.format(name=arguments.plan.name))
    if is_out_of_date(plan):
        note(tr("The schedule is out of date: the plan's inputs have changed since it was made."))
    if arguments.output.suffix.lower() == ".csv":
        # The separator and the decimal mark are those that this user's spreadsheet expects.
        with contextlib.suppress(locale.Error):
            locale.setlocale(locale.LC_NUMERIC, "")
        write_csv(plan, arguments.output, protect_codes=arguments.protect_codes)
    else:
        write_workbook(plan, arguments.output)
    print(tr("Written to {path}").format(path=arguments.output))
    return 0
