"""Times the explanations of a plan, and what an edit in the Schedule tab costs the window.

python tests/benchmarks/explaining.py [PLAN]

Without a plan it makes one up: 2,000 items by 52 weeks on 8 lines, short of hours, so that there is much to explain.
"""

import gc
import os
import sys
import time
from datetime import date

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from clspo_app.plan import Plan, load_plan, to_problem
from clspo_app.plan.analysis.arrays import evaluation_of, inputs_digest, named_schedule
from clspo_app.plan.edits.pins import freeze, move_lot, unpin_all
from clspo_app.plan.explain import problems_of, valuable_hours, why_hours, why_lot
from clspo_app.plan.explain.chain import early_starts_of, pegging_of
from clspo_app.plan.explain.effect import effect_of
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.plan import Schedule
from clspo_app.plan.model.records import Item, Resource, Step
from clspo_app.ui.core.appearance import apply_theme
from clspo_app.ui.core.background import end_all_jobs
from clspo_app.ui.core.document import Document
from clspo_app.ui.features.problems import ProblemsTab
from clspo_app.ui.features.schedule import ScheduleTab
from clspo_solver.diagnosis.pegging import Lot
from clspo_solver.methods.construct.first_plant_schedule import first_plant_schedule
from clspo_solver.methods.construct.first_schedule import first_schedule

ITEMS, WEEKS, LINES = 2000, 52, 8


def made_up_plan():
    demand = np.random.default_rng(0).integers(20, 400, (ITEMS, WEEKS)).astype(float).tolist()
    rules = {"holding_cost": 0.2, "setup_cost": 80, "safety_stock": 100, "lot_multiple": 10}
    items = [
        Item(
            code=f"P{row:04}",
            demand=tuple(demand[row]),
            routing=(Step(resource=f"L{row % LINES}", unit_time=0.02, setup_time=0.5),),
            **rules,
        )
        for row in range(ITEMS)
    ]
    lines = [Resource(code=f"L{n}", regular_hours=950, overtime_limit=100, overtime_cost=60) for n in range(LINES)]
    return Plan(calendar=Calendar(start=date(2027, 1, 4), bucket="week", periods=WEEKS), resources=lines, items=items)


def measure(name, work):
    """Processor time of this thread, which is what the window would stand still for."""
    started = time.thread_time()
    work()
    print(f"{name:46}{1000 * (time.thread_time() - started):7.0f} ms")


def main():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    apply_theme("light")
    plan = load_plan(sys.argv[1]) if len(sys.argv) > 1 else made_up_plan()
    problem = to_problem(plan)
    first = first_plant_schedule(problem) if problem.rules else first_schedule(problem)
    plan = plan.replace(schedule=Schedule(**named_schedule(plan, first), inputs=inputs_digest(plan)))
    now = evaluation_of(plan)
    lot = Lot(*map(int, np.argwhere(now.schedule.lots[:, 1:])[0] + (0, 1)))
    line, period = np.unravel_index(evaluation_of(plan).overtime.argmax(), evaluation_of(plan).overtime.shape)
    gc.disable()
    measure("list the problems", lambda: problems_of(plan))
    measure(f"word all {len(problems_of(plan)):,} of them", lambda: [found.sentence for found in problems_of(plan)])
    measure("where an hour is worth most", lambda: valuable_hours(plan))
    measure("why this lot", lambda: why_lot(plan, *lot))
    measure("why this overtime", lambda: why_hours(plan, int(line), int(period)))
    measure("a lot's chain", lambda: pegging_of(plan).chain(lot))
    busiest = int(np.bincount(problem.components.item, minlength=1).argmax())
    purchase = Lot(busiest, int(now.schedule.lots[busiest].argmax()))
    measure("the chain of the most used component's lot", lambda: pegging_of(plan).chain(purchase))
    measure("lots that start before their components", lambda: early_starts_of(now))
    moved = move_lot(plan, *lot, lot.period - 1)
    after = evaluation_of(moved)
    measure("the effect of a moved lot, once evaluated", lambda: effect_of(moved, now, after))

    document = Document(plan)
    schedule, problems = ScheduleTab(document), ProblemsTab(document)
    problems.set_solving(True)

    def in_window(name, work):
        measure(name, work)
        measure("    and draw the result", application.processEvents)

    def type_a_lot():
        QTest.keyClicks(schedule.grid, "120")
        QTest.keyClick(schedule.grid, Qt.Key.Key_Return)

    for tab in (schedule, problems):
        tab.resize(1040, 580)
    in_window("show the Schedule tab", schedule.show)
    in_window("move to the next item", lambda: QTest.keyClick(schedule.grid, Qt.Key.Key_Down))
    in_window("type a lot", type_a_lot)
    in_window("freeze four periods", lambda: document.apply(freeze(document.plan, 4), "Freeze"))
    in_window("type a lot, with four periods frozen", type_a_lot)
    in_window("undo", document.undo_stack.undo)
    in_window("unpin all", lambda: document.apply(unpin_all(document.plan), "Unpin all"))
    schedule.hide()
    in_window("show the Problems tab", problems.show)
    end_all_jobs()
    in_window("fill it", application.processEvents)


if __name__ == "__main__":
    main()
