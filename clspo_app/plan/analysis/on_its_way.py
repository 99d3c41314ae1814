"""What is started or ordered, and has not arrived yet."""

from clspo_solver import Evaluation
from clspo_solver.model.arrays import Array, beyond_noise
from clspo_solver.model.flows import arrivals


def on_its_way(evaluation: Evaluation) -> Array:
    """Good units by item, at each period's end. Receipts are not counted."""
    problem = evaluation.problem
    without_lead_times = arrivals(problem.replace(lead_time=0), evaluation.schedule.lots)
    return beyond_noise((without_lead_times - evaluation.arrivals).cumsum(1), problem.noise[:, None])
