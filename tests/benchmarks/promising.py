"""How long "Can we take this order?" takes to plan again, as the window runs it, and what it answers.

python tests/benchmarks/promising.py PLAN

PLAN is solved first if it holds no schedule. Each order is a multiple of its item's mean demand in a period.
"""

import sys
import time

import numpy as np

from clspo_app.plan import load_plan, to_problem, with_result
from clspo_app.plan.explain.promise import replanned
from clspo_app.solving.process import end_spare_solver
from clspo_app.solving.promising import promise_steadily
from clspo_app.solving.solver import Solver
from clspo_solver import Settings
from clspo_solver.promise.terms import Request

MOST_SECONDS = 5.0
ORDERS = ((1, 6), (4, 1), (12, 3), (40, 8))
"""The multiple, and the wished period."""


def main(path):
    plan, solver = load_plan(path), Solver()
    problem = to_problem(plan)
    # As in the window, whose solver is loaded by the time that it holds a schedule.
    result = solver.solve(problem, Settings(seconds=0.1 if plan.schedule else 10), once_loaded=True)
    plan = plan if plan.schedule else with_result(plan, result)
    sold = np.random.default_rng(0).choice(np.flatnonzero(problem.due.any(1)), len(ORDERS)).tolist()
    longest = 0.0
    for item, (multiple, wished) in zip(sold, ORDERS, strict=True):
        request = Request(item, float(np.ceil(multiple * problem.due[item].mean())), min(wished, problem.periods - 1))
        began = time.perf_counter()
        promise = promise_steadily(plan, request, solver)
        answer = replanned(plan, request, promise, plan.calendar.last_day(request.wished))
        seconds = time.perf_counter() - began
        longest = max(longest, seconds)
        print(f"{seconds:4.1f} s  {request.quantity:g} of {plan.items[item].code}, period {request.wished + 1}")
        earliest, forced = (offer.facts if offer else () for offer in (answer.earliest, answer.forced))
        print("", *filter(None, (answer.verdict, *earliest, answer.on_the_wished_day, *forced)), sep="\n    ")
    end_spare_solver()
    return longest > MOST_SECONDS


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
