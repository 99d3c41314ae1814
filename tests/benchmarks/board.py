"""Times scrolling the planning board at each zoom, and a drag from the drop to the new picture.

python tests/benchmarks/board.py [PLAN]

Without PLAN it uses a made-up plant of 1,000 products by 52 weeks. A plan without a schedule gets MRP's, which has the
most lots. Times are the GUI thread's own processor time, so that other work on the machine does not count.
"""

import gc
import os
import statistics
import sys
import time
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as `clspo` does, before numpy loads

import numpy as np
from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from clspo_app.plan import Plan, load_plan, to_problem, with_result
from clspo_app.ui.core.appearance import apply_theme
from clspo_app.ui.core.background import end_all_jobs
from clspo_app.ui.core.plan_watcher import PlanWatcher
from clspo_app.ui.features.board.moves import other_lines
from clspo_app.ui.features.board.zoom import zooms_of
from clspo_app.ui.shell.window import MainWindow
from clspo_solver import Settings, solve

PRODUCTS, MIXES, MATERIALS, FILLERS, MIXERS, WEEKS, FAMILIES = 1000, 400, 500, 42, 21, 52, 6
FRAMES, DRAGS = 40, 9
LEFT = Qt.MouseButton.LeftButton


def made_up_plant():
    """Three levels. The fillers have changeovers and carry-over, and two products in five have a second filler."""
    random = np.random.default_rng(0)

    def on(line, unit_time, setup_time):
        return [{"resource": line, "unit_time": unit_time, "setup_time": setup_time}]

    def product(row):
        other = {"name": "Next filler", "routing": on(f"Fill{(row + 1) % FILLERS}", 0.013, 2)}
        parts = {f"M{row % MIXES}": 2, f"R{row % MATERIALS}": 1}
        return {
            "code": f"P{row:04}",
            "family": f"Shade {row // FILLERS % FAMILIES}",
            "demand": (random.integers(100, 700, WEEKS) * (random.random(WEEKS) < 0.5)).tolist(),
            "routing": on(f"Fill{row % FILLERS}", 0.01, 2),
            "components": [{"item": part, "quantity": quantity} for part, quantity in parts.items()],
            "alternatives": [other] if row % 5 < 2 else [],
            "shelf_life": 8,
        }

    def mix(row):
        parts = [{"item": f"R{(7 * row + step) % MATERIALS}", "quantity": 0.5} for step in range(2)]
        return {"code": f"M{row}", "routing": on(f"Mix{row % MIXERS}", 0.003, 0.5), "components": parts}

    materials = [{"code": f"R{row}", "bought": True, "lead_time": 1, "opening_stock": 5000} for row in range(MATERIALS)]
    changeovers = [
        {"from": f"Shade {one}", "to": f"Shade {other}", "time": 0.5 + (one != other) + (one > other), "cost": 50}
        for one in range(FAMILIES)
        for other in range(FAMILIES)
    ]
    hours = {"regular_hours": 80, "overtime_limit": 16, "overtime_cost": 60}
    fillers = [{"code": f"Fill{row}", "carry_over": True, "changeovers": changeovers} for row in range(FILLERS)]
    items = [*map(product, range(PRODUCTS)), *map(mix, range(MIXES)), *materials]
    return Plan.model_validate(
        {
            "calendar": {"start": "2199-01-07", "bucket": "week", "periods": WEEKS},
            "resources": [line | hours for line in (*fillers, *({"code": f"Mix{row}"} for row in range(MIXERS)))],
            "items": [item | {"holding_cost": 0.2, "setup_cost": 100} for item in items],
        }
    )


def timed(step):
    """In milliseconds, with the painting that follows from the step."""
    began = time.thread_time()
    step()
    QApplication.processEvents()
    return 1000 * (time.thread_time() - began)


def settle(window):
    """Until the work in the background is done, and shown."""
    tab, loop = window.workspace.front, QEventLoop()
    jobs = tab.chain_job, tab.early_job, tab.editor.preview
    watchers = [each for each in window.findChildren(PlanWatcher) if each.parent().isVisible()]
    while not (all(job.is_idle for job in jobs) and all(each.is_current for each in watchers)):
        QTimer.singleShot(50, loop.quit)
        loop.exec()
    QApplication.processEvents()
    gc.collect(1)


def report(label, times):
    print(f"{label:42} median {statistics.median(times):5.1f} ms, longest {max(times):5.1f} ms", flush=True)


def time_scrolling(canvas, label):
    for zoom in zooms_of(canvas.board):
        canvas.zoom_to(zoom.periods)
        steps = [(9 * sign, 7 * sign) for sign in (1, -1) for _ in range(FRAMES // 2)]
        report(f"a frame, {zoom.name}{label}", [timed(lambda step=step: canvas.scroll_by(*step)) for step in steps])


def time_drags(window, canvas, rests):
    """In turn to another place, period and line. A lot that rests before the drop has been tried out by then."""
    random, times, steps = np.random.default_rng(int(rests)), [], window.document.undo_stack
    canvas.zoom_to(4)
    while len(times) < DRAGS:
        board, run = canvas.board, int(random.choice(canvas.board.lots))
        spot, kind = board.spot(run), len(times) % 3
        line = next(iter(other_lines(board, spot)), spot.line) if kind == 2 else spot.line
        canvas.go_to(run)
        canvas.scroll_by(canvas.scene.x(spot.period - 1) - canvas.scene.area.left(), canvas.scene.top(line) - 150)
        settle(window)
        scene, view, before = canvas.scene, canvas.viewport(), steps.count()
        target = QPoint(round(scene.x(spot.period + (kind == 1) + random.random())), scene.top(line) + 10)
        QTest.mousePress(view, LEFT, pos=scene.bar(run).center().toPoint())
        QTest.mouseMove(view, target)
        if rests:
            settle(window)
        QApplication.processEvents()
        took = timed(lambda view=view, target=target: QTest.mouseRelease(view, LEFT, pos=target))
        if steps.count() > before:
            times.append(took)
    report("a drop after a rest" if rests else "a drop at once", times)


def main():
    plan = load_plan(Path(sys.argv[1])) if sys.argv[1:] else made_up_plant()
    if plan.schedule is None:
        plan = with_result(plan, solve(to_problem(plan), Settings(method="lot-for-lot")))
    application = QApplication([])
    gc.disable()  # as in the program, which collects on a timer
    apply_theme("light")
    window = MainWindow()
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(1366, 768)
    window.show()
    window.files.begin(plan)
    window.run("show_board")
    canvas = window.workspace.front.canvas
    settle(window)
    print(f"{len(plan.items):,} items on {len(plan.resources)} lines, {len(canvas.board.lots):,} lots on the board")
    time_scrolling(canvas, "")
    canvas.go_to(int(canvas.board.lots[len(canvas.board.lots) * 9 // 10]))
    settle(window)
    time_scrolling(canvas, ", with a chain")
    window.workspace.front.tools.compact_box.setChecked(True)
    time_scrolling(canvas, ", compact")
    window.workspace.front.tools.compact_box.setChecked(False)
    time_drags(window, canvas, rests=False)
    time_drags(window, canvas, rests=True)
    end_all_jobs()
    window.autosave.discard()
    application.quit()


if __name__ == "__main__":
    main()
