"""Make each period's net requirement in that period, whatever the hours and the stores, as an MRP run does."""

from clspo_solver.methods.construct.lot_rules import tidy
from clspo_solver.methods.construct.release import release
from clspo_solver.methods.construct.requirements import planned_lots
from clspo_solver.model.arrays import Array
from clspo_solver.model.problem import Problem
from clspo_solver.model.rules import Rule


def lot_for_lot(problem: Problem) -> Array:
    """Lots by way. Late only where a pin, a maximum lot or a missing component forces it: nothing is made ahead."""
    lots = tidy(problem, planned_lots(problem))
    if Rule.COMPONENTS not in problem.rules:
        return lots
    return release(problem, lots, as_mrp=True).lots
