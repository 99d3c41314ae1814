import os

import pytest

from clspo_app.plan import InputError, to_problem
from clspo_app.ui.core.solver_child import Preparing
from clspo_app.ui.core.solver_process import StoppedError, end_spare_solver, run_apart, solve_apart
from clspo_app.ui.core.solver_thread import SolverThread
from clspo_solver import Settings, evaluate, solve
from clspo_solver.model.legality import is_legal
from clspo_solver.runtime.child import ChildDiedError
from ui import solver_jobs


def test_one_process_serves_job_after_job_and_survives_their_errors():
    first = run_apart(solver_jobs.process_id)
    with pytest.raises(InputError, match="no such line"):
        run_apart(solver_jobs.refuse)
    assert run_apart(solver_jobs.process_id) == first != os.getpid()


def test_a_crash_is_reported_and_the_next_job_gets_a_new_process():
    first = run_apart(solver_jobs.process_id)
    with pytest.raises(ChildDiedError):
        run_apart(solver_jobs.crash)
    assert run_apart(solver_jobs.process_id) != first


def test_work_that_ignores_stop_is_ended():
    reported = []
    with pytest.raises(StoppedError):
        run_apart(solver_jobs.ignore_stop, reported.append, lambda: bool(reported))
    assert run_apart(solver_jobs.process_id) != reported[0]


def test_a_solver_that_is_compiling_shows_a_legal_schedule_and_stop_keeps_it(small_plan):
    end_spare_solver()
    run_apart(solver_jobs.compile_for_ever)
    problem, reports = to_problem(small_plan), []
    result = solve_apart(problem, Settings(seconds=600), None, reports.append, lambda: bool(reports))
    end_spare_solver()
    assert isinstance(reports[0], Preparing)
    assert is_legal(problem, evaluate(problem, result.lots))
    assert result.figures == reports[0].best.figures


def test_the_thread_gives_what_solve_gives(qtbot, small_plan):
    problem, settings = to_problem(small_plan), Settings(method="lot-for-lot")
    thread = SolverThread(problem, settings)
    with qtbot.waitSignal(thread.succeeded, timeout=60_000) as outcome:
        thread.start()
    assert outcome.args[0].lots.tolist() == solve(problem, settings).lots.tolist()
