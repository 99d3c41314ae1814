"""The state of the schedule, in a sentence or two."""

import numpy as np

from clspo_app.plan.analysis.arrays import evaluation_of, is_out_of_date
from clspo_app.plan.analysis.words import sentences
from clspo_app.plan.model.plan import Plan
from clspo_app.text import number, tr, tr_count
from clspo_solver import Evaluation
from clspo_solver.diagnosis.proofs import material_shortages, obstacles, shortages
from clspo_solver.diagnosis.quantities import late_backlog, unpriced_dip
from clspo_solver.model.hours import hours_over
from clspo_solver.model.legality import lacks_components
from clspo_solver.model.result import OPTIMAL_GAP


def verdict(plan: Plan) -> str:
    now = evaluation_of(plan)
    if now is None:
        return tr("There is no schedule yet.")
    found = []
    if now.figures.overload:
        found.append(tr("The lots take more hours than there are."))
    if hours_over(now.fill, now.problem.store_space).any():
        found.append(tr("The stock takes more room than there is."))
    if lacking := int(np.count_nonzero(lacks_components(now.problem, now))):
        text = tr_count("{count} lot lacks a component.", "{count} lots lack components.", lacking)
        found.append(text.format(count=number(lacking)))
    if late := int(np.count_nonzero(late_backlog(now).any(1))):
        fact = tr_count("{count} item is late.", "{count} items are late.", late).format(count=number(late))
        return sentences(*found, fact, _how_unavoidable(plan, now))
    if now.backlog.any():
        found.append(tr("Nothing is late, except where a late cost permits it."))
    else:
        found.append(tr("Nothing is late."))
    if dips := int(np.count_nonzero(unpriced_dip(now).any(1))):
        text = tr_count(
            "{count} item dips below its safety stock.", "{count} items dip below their safety stock.", dips
        )
        found.append(text.format(count=number(dips)))
    return sentences(*found)


def late_bound(plan: Plan) -> float:
    """The solver's proof, for as long as it holds."""
    if plan.schedule is None or is_out_of_date(plan):
        return 0
    return plan.schedule.late_bound or 0


def _how_unavoidable(plan: Plan, now: Evaluation) -> str:
    share = late_bound(plan) / now.figures.late
    if share >= 1 - OPTIMAL_GAP:
        return tr("It is proved that no schedule within these hours is less late.")
    if share >= 0.01:
        return tr("At least {share}% of this lateness is proved unavoidable.").format(share=int(share * 100))
    if share > OPTIMAL_GAP or shortages(now.problem) or material_shortages(now.problem) or obstacles(now.problem):
        return tr("Some lateness is proved unavoidable.")
    return tr("That is not proved unavoidable: Improve, which searches on, may remove it.")
