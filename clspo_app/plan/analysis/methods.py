"""Which methods can solve a plan."""

from clspo_app.plan.analysis.problem import to_problem
from clspo_app.plan.model.plan import Plan
from clspo_app.text import tr
from clspo_solver.model.rules import UnsupportedRules
from clspo_solver.runtime.settings import Method


def why_not_method(plan: Plan, method: Method) -> str:
    """Empty if it can. The paper plans one level of items; every other method plans the whole plant."""
    rules = to_problem(plan).rules
    if method != "paper" or not rules:
        return ""
    text = tr("The paper's method cannot solve this plan, since the paper has no {keys}. Use the method auto.")
    return text.format(keys=", ".join(UnsupportedRules(method, rules).keys))
