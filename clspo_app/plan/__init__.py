"""The planner's document, without Qt."""

from clspo_app.plan.errors import InputError
from clspo_app.plan.file import load_plan, save_plan
from clspo_app.plan.plan import Plan
from clspo_app.plan.solving import to_problem, with_result

__all__ = ["InputError", "Plan", "load_plan", "save_plan", "to_problem", "with_result"]
