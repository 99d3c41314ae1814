"""Releasing a schedule: it becomes the one that later changes are measured against."""

from datetime import date

from clspo_app.plan.model.errors import InputError
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.schedule import Release
from clspo_app.text import tr


def release(plan: Plan, today: date) -> Plan:
    if plan.schedule is None:
        raise InputError(tr("There is no schedule to release. Solve first."))
    # Not validated again, so that the two share their rows.
    kept = plan.schedule
    released = Release.model_construct(
        on=today, production=kept.production, alternatives=kept.alternatives, sequence=kept.sequence
    )
    return plan.replace(released=released)
