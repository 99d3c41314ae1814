"""`clspo roll`: move a plan on to the next period."""

import argparse
from pathlib import Path

from clspo_app.commands.options import plan_to_write, stamp_if_same, whole_number
from clspo_app.commands.terminal import note
from clspo_app.plan.analysis.arrays import is_out_of_date
from clspo_app.plan.edits.roll import roll, roll_summary
from clspo_app.plan.storage.file import read_plan, save_plan
from clspo_app.text import tr


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("plan", metavar="PLAN", type=Path, help=tr("a plan file that holds a schedule"))
    add("--periods", metavar="N", type=whole_number(1), default=1, help=tr("periods to take as done (default: 1)"))
    add("--freeze", metavar="N", type=whole_number(0), default=0, help=tr("then pin every lot of the first N periods"))
    add("-o", "--output", metavar="PLAN", required=True, type=plan_to_write, help=tr("the plan file to write"))


def run(arguments: argparse.Namespace) -> int:
    plan, stamp = read_plan(arguments.plan)
    rolled = roll(plan, arguments.periods, arguments.freeze)
    save_plan(rolled, arguments.output, expected=stamp_if_same(arguments.plan, arguments.output, stamp))
    if is_out_of_date(plan):
        note(tr("The schedule was out of date. Its lots were taken as made all the same."))
    print(
        *roll_summary(plan, arguments.periods, arguments.freeze),
        tr("Written to {path}").format(path=arguments.output),
        sep="\n",
    )
    return 0
