from clspo_app.plan.model.remembering import per_inputs
from tiny_plans import item, plan_of


def test_a_plan_in_use_is_not_pushed_out_by_previews_of_its_edits():
    asked = []
    answer = per_inputs(lambda plan: asked.append(plan))
    plan = plan_of(item("A", [1]))
    for demand in range(10):
        answer(plan.replace(name=str(demand)))
        answer(plan_of(item("A", [demand])))
    assert len(asked) == 11
