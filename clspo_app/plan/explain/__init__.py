"""The schedule in plain words: what is wrong with it, what cures that, and why it is as it is."""

from clspo_app.plan.explain.cure import Cure, apply_cure, find_cure, needs_cure
from clspo_app.plan.explain.finding import Finding
from clspo_app.plan.explain.problems import problems_of
from clspo_app.plan.explain.verdict import verdict
from clspo_app.plan.explain.why_hours import valuable_hours, why_hours
from clspo_app.plan.explain.why_lot import why_lot, why_way

__all__ = [
    "Cure",
    "Finding",
    "apply_cure",
    "find_cure",
    "needs_cure",
    "problems_of",
    "valuable_hours",
    "verdict",
    "why_hours",
    "why_lot",
    "why_way",
]
