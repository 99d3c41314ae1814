"""Races `auto`, `exact` (HiGHS given the whole plan), `paper` and lot-for-lot, and draws the gap against time.

python tests/benchmarks/race.py [FOLDER or PLAN ...] [--seconds 10] [--seed 101] [--chart gaps.png]

With no plans it takes made-up plants. The methods run one after another, so keep the machine quiet.
"""

import argparse
import os
import sys
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))

from made_up_works import whole

from clspo_app.plan import load_plan, to_problem
from clspo_solver import Settings, solve
from clspo_solver.solve import warm_up
from made_up_plants import plant

PLANTS = [("linear", 200, 52), ("setups", 7, 20), ("setups", 100, 26), ("setups", 500, 52)]
PLANTS += [("full", 20, 13), ("full", 100, 26), ("full", 500, 52), ("full", 2000, 52), ("short", 100, 26)]
WHOLE_PLANTS = [("lines", 21, 16), ("assembly", 8, 16), ("works", 40, 26), ("works", 400, 52)]
COLOURS = {"auto": "#0b5cad", "exact": "#c2570c", "paper": "#2f7d32", "lot-for-lot": "#6b6b6b"}
SMALLEST_GAP = 0.003


def problems(places, seed):
    if not places:
        for make, shapes in ((plant, PLANTS), (whole, WHOLE_PLANTS)):
            for kind, items, periods in shapes:
                yield f"{kind} {items} × {periods}", make(kind, items, periods, seed)
    for place in places:
        for path in sorted(place.rglob("*.clspo")) if place.is_dir() else [place]:
            yield path.stem, to_problem(load_plan(path))


def race(problem, seconds):
    """Each method's best schedules over time. The last is its result."""
    trails = {}
    for method in COLOURS:
        if method == "paper" and problem.rules:
            continue
        reports = []
        result = solve(problem, Settings(method=method, seconds=seconds), on_progress=reports.append)
        trails[method] = [*(report.best for report in reports), result]
    return trails


def gap_measure(trails):
    """Per cent above the best proved bound: on cost, or on lateness where that cannot be avoided."""
    ends = [trail[-1] for trail in trails.values()]
    least = min(end.figures for end in ends)
    name, bound = ("late", "late_bound") if least.late else ("cost", "lower_bound")
    floor = max(getattr(end, bound) or 0 for end in ends if end.figures[:3] <= least[:3] or least.late)

    def gap(result):
        figures = result.figures
        if figures.overload > least.overload + 1e-6:
            return "overloaded"
        if name == "cost" and sum(figures[1:3]) > sum(least[1:3]) + 1e-6:
            return "late or short"
        return 100 * (getattr(figures, name) / floor - 1) if floor else "no bound"

    return name, gap


def shown(gap):
    return gap if isinstance(gap, str) else f"{gap:,.2f}"


def draw(curves, seconds, path):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    import pyqtgraph as pg

    pg.mkQApp()
    pg.setConfigOptions(background="w", foreground="k", antialias=True)
    sheet = pg.GraphicsLayoutWidget(size=(1080, 60 + 240 * -(-len(curves) // 3)))
    key = " &nbsp; ".join(f'<span style="color:{colour}">■ {method}</span>' for method, colour in COLOURS.items())
    sheet.addLabel(
        f"Per cent above the best bound, against seconds. Only usable schedules are drawn. &nbsp; {key}", 0, 0, 1, 3
    )
    for index, (title, by_method) in enumerate(curves.items()):
        chart = sheet.addPlot(1 + index // 3, index % 3, title=title.replace("<", "&lt;"))
        chart.setLogMode(y=True)
        chart.getAxis("left").setTicks([[(power, f"{10.0**power:g}") for power in range(-2, 5)]])
        chart.setXRange(0, seconds)
        chart.showGrid(y=True, alpha=0.25)
        for method, points in by_method.items():
            if points:
                times, gaps = zip(*points, (seconds, points[-1][1]), strict=True)
                chart.plot(times, [max(gap, SMALLEST_GAP) for gap in gaps], pen=pg.mkPen(COLOURS[method], width=2))
    sheet.show()
    pg.mkQApp().processEvents()
    sheet.grab().save(str(path))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("plans", nargs="*", type=Path)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=101)
    parser.add_argument("--chart", type=Path, default=Path("build/gaps.png"))
    arguments = parser.parse_args()
    warm_up()
    print("| Plan | Gap in | First schedule, s | auto after 1 s |", " | ".join(COLOURS), "|\n|---|---|" + "--:|" * 6)
    curves = {}
    for title, problem in problems(arguments.plans, arguments.seed):
        trails = race(problem, arguments.seconds)
        name, gap = gap_measure(trails)
        quick = solve(problem, Settings(seconds=1))
        gaps = [shown(gap(quick))]
        gaps += [shown(gap(trails[method][-1])) if method in trails else "declines" for method in COLOURS]
        print(f"| {title} | {name} | {trails['auto'][0].seconds:.2f} |", " | ".join(gaps), "|", flush=True)
        curves[title] = {
            method: [(result.seconds, gap(result)) for result in trail if not isinstance(gap(result), str)]
            for method, trail in trails.items()
        }
    arguments.chart.parent.mkdir(parents=True, exist_ok=True)
    draw(curves, arguments.seconds, arguments.chart)


if __name__ == "__main__":
    main()
