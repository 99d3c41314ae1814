import random

import pytest

from clspo_app.plan import Plan
from clspo_app.plan.analysis.changes import changes_since_release, count_by_kind


def plan_with(old, new):
    return Plan(
        calendar={"start": "2027-01-04", "bucket": "week", "periods": len(old)},
        items=[{"code": "A"}],
        schedule={"production": {"A": new}},
        released={"on": "2027-01-01", "production": {"A": old}},
    )


@pytest.mark.parametrize(
    ("old", "new", "sentences"),
    [
        ((5, 0), (5 + 1e-9, 0), []),
        ((5, 0), (5, 7), ["a new lot of 7 in 2027-W02"]),
        ((5, 7), (12, 0), ["the lot in 2027-W01 is now 12 instead of 5", "the lot of 7 in 2027-W02 is dropped"]),
        ((0, 7), (7, 0), ["the lot of 7 moves from 2027-W02 to 2027-W01"]),
        ((7, 0), (0, 9), ["the lot of 7 moves from 2027-W01 to 2027-W02, and is now 9"]),
        ((7, 0, 0), (0, 3, 7), ["the lot of 7 moves from 2027-W01 to 2027-W03", "a new lot of 3 in 2027-W02"]),
        ((7, 5, 0), (0, 5, 9), ["the lot of 7 in 2027-W01 is dropped", "a new lot of 9 in 2027-W03"]),
    ],
)
def test_each_kind_in_words(old, new, sentences):
    plan = plan_with(old, new)
    assert [change.sentence(plan) for change in changes_since_release(plan)] == [f"A: {each}." for each in sentences]


def test_making_the_changes_turns_the_release_into_the_schedule():
    chance = random.Random(1)
    for _ in range(500):
        old, new = (chance.choices([0, 0, 0, 5, 5, 8], k=9) for _ in range(2))
        lots = list(old)
        for change in changes_since_release(plan_with(old, new)):
            lots[change.old_period or 0] -= change.old_quantity
            lots[change.period or 0] += change.quantity
        assert lots == new


def test_the_lots_of_a_removed_item_are_dropped():
    assert count_by_kind(changes_since_release(plan_with((5, 7), (5, 7)).replace(items=()))) == "2 dropped"
