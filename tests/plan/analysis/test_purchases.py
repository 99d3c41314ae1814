from datetime import date

import pytest

from clspo_app.plan import Plan
from clspo_app.plan.analysis.arrays import evaluation_of
from clspo_app.plan.analysis.on_its_way import on_its_way
from clspo_app.plan.analysis.purchases import Purchase, Status, has_purchases, purchases_of
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.records import Item
from clspo_app.plan.model.schedule import Schedule
from clspo_app.plan.model.way_parts import Alternative, Component

GLASS = 1


def jars(made=(0, 0, 0, 0), ordered=(0, 0, 0, 0), jar=(), glass=()):
    """A jar takes two glasses, which take three weeks to come."""
    items = (
        Item(code="Jar", components=(Component(item="Glass", quantity=2),), **dict(jar)),
        Item(code="Glass", bought=True, lead_time=3, unit_cost=0.5, **dict(glass)),
    )
    calendar = Calendar(start=date(2027, 1, 4), bucket="week", periods=4)
    return Plan(calendar=calendar, items=items, schedule=Schedule(production={"Jar": made, "Glass": ordered}))


def purchases(plan):
    return purchases_of(plan, evaluation_of(plan))


def test_receipts_are_on_their_way_and_lots_are_to_order():
    plan = jars(ordered=(100, 40, 0, 0), glass={"receipts": (0, 30, 0, 0), "at_least": (0, 40, 0, 0)})
    assert purchases(plan) == [
        Purchase(Status.ON_ITS_WAY, GLASS, GLASS, ordered=None, arrives=1, quantity=30, value=15),
        Purchase(Status.TO_ORDER, GLASS, GLASS, ordered=0, arrives=3, quantity=100, value=50),
        Purchase(Status.PINNED, GLASS, GLASS, ordered=1, arrives=4, quantity=40, value=20),
    ]
    assert on_its_way(evaluation_of(plan))[GLASS].tolist() == [100, 140, 140, 40]


def test_what_a_late_parent_lacks_should_have_been_ordered_a_lead_time_before():
    plan = jars(
        made=(10, 0, 0, 50), ordered=(96, 0, 0, 0), jar={"demand": (10, 20, 25, 5)}, glass={"opening_stock": 24}
    )
    assert purchases(plan)[:-1] == [
        Purchase(Status.OVERDUE, GLASS, GLASS, ordered=-2, arrives=1, quantity=36, value=18),
        Purchase(Status.OVERDUE, GLASS, GLASS, ordered=-1, arrives=2, quantity=50, value=25),
    ]


def test_a_parents_lead_time_and_scrap_bring_the_need_forward_and_raise_it():
    (overdue,) = purchases(jars(jar={"demand": (0, 0, 0, 40), "lead_time": 1, "scrap": 0.2}))
    assert (overdue.ordered, overdue.arrives, overdue.quantity) == (-1, 2, pytest.approx(100))


@pytest.mark.parametrize(
    ("jar", "glass"),
    [
        ({"demand": (10, 0, 0, 0)}, {"opening_stock": 20}),
        ({"demand": (0, 0, 0, 10)}, {}),
        ({"safety_stock": 10, "shortfall_cost": 1}, {}),
        ({"demand": (0, 10, 0, 0)}, {"alternatives": (Alternative(name="Wholesaler", lead_time=1),)}),
    ],
    ids=["it is in stock", "there is still time", "the dip is permitted", "another supplier is quick enough"],
)
def test_nothing_is_overdue_where_ordering_is_not_what_fails(jar, glass):
    assert purchases(jars(jar=jar, glass=glass)) == []


def test_a_safety_stock_is_told_from_an_order():
    plan = jars(jar={"demand": (5, 0, 0, 0), "safety_stock": (0, 0, 10, 10)})
    assert [(purchase.status, purchase.quantity) for purchase in purchases(plan)] == [
        (Status.OVERDUE, 10),
        (Status.OVERDUE_FOR_SAFETY_STOCK, 20),
    ]


def test_a_supplier_of_a_made_item_counts_as_a_purchase():
    made = jars().replace(items=(Item(code="Jar"),), schedule=None)
    assert not has_purchases(made)
    assert has_purchases(made.replace(items=(Item(code="Jar", alternatives=(Alternative(name="B", bought=True),)),)))
