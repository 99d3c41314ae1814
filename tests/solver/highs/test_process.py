import pytest

import highs_jobs
from clspo_solver.methods.highs.process import ENDED_UNEXPECTEDLY, HighsProcess


def first_solution(highs, function, job):
    highs.start(function, job)
    return highs.news(timeout=300).solution


def test_one_process_serves_one_solve_after_another():
    answers = []
    for _ in range(2):
        with HighsProcess(pytest.fail) as highs:
            answers.append(first_solution(highs, highs_jobs.process_id, "same"))
            assert not highs.is_busy
    assert answers[0] == answers[1]


def test_a_cancelled_job_keeps_the_process_and_is_heard_of_no_more():
    with HighsProcess(pytest.fail) as highs:
        _, process = first_solution(highs, highs_jobs.chatter_until_cancelled, "first")
        assert first_solution(highs, highs_jobs.process_id, "second") == ("second", process)


def test_a_job_that_ignores_its_cancel_loses_its_process_and_the_next_job_still_runs():
    with HighsProcess(pytest.fail) as highs:
        _, process = first_solution(highs, highs_jobs.ignore_the_cancel, "first")
        job, next_process = first_solution(highs, highs_jobs.process_id, "second")
    assert job == "second"
    assert next_process != process


@pytest.mark.parametrize("function", [highs_jobs.crash, highs_jobs.raise_an_error, highs_jobs.be_refused])
def test_a_failure_is_noted_and_ends_the_job_with_nothing_proved(function):
    notes = []
    with HighsProcess(notes.append) as highs:
        highs.start(function, None)
        news = highs.news(timeout=300)
        assert (news.is_last, news.is_complete, news.bound, news.solution) == (True, False, None, None)
        assert first_solution(highs, highs_jobs.process_id, "next")[0] == "next"
    assert notes == [ENDED_UNEXPECTEDLY]
