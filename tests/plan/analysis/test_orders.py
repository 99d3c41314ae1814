from datetime import date

from clspo_app.plan.analysis.arrays import evaluation_of
from clspo_app.plan.analysis.order_words import late_orders_in_words, later_orders_in_words
from clspo_app.plan.analysis.orders import open_orders
from clspo_app.plan.edits.order_lines import with_order_lines
from order_books import line, three_orders
from tiny_plans import item, plan_of, scheduled


def served(plan):
    orders = open_orders(plan, evaluation_of(plan))
    return [(order.line.number, order.served_on(plan.calendar), order.short) for order in orders]


def january(day):
    return date(2027, 1, day)


def test_the_oldest_order_is_served_first():
    assert served(three_orders()) == [("1", january(5), 0), ("2", january(7), 0), ("3", january(12), 0)]
    assert served(three_orders((14, 20, 5))) == [("1", january(5), 0), ("2", january(17), 16), ("3", None, 16)]


def test_orders_go_before_the_forecast_and_after_a_parents_lot():
    parent = item("P", [0, 0], components=[{"item": "A", "quantity": 1}])
    plan = with_order_lines(plan_of(item("A", [50, 0]), parent), [line("1", 12, 10)])
    assert served(scheduled(plan, [10, 0], [0, 0])) == [("1", january(12), 0)]
    assert served(scheduled(plan, [10, 0], [0, 4])) == [("1", None, 4)]


def test_stock_that_has_expired_serves_nobody():
    plan = with_order_lines(plan_of(item("A", [0, 0], shelf_life=0)), [line("1", 12, 10)])
    assert served(scheduled(plan, [10, 0])) == [("1", None, 10)]


def test_what_has_no_line_is_listed_last_in_its_period_and_a_line_past_the_horizon_is_not_late():
    plan = plan_of(item("A", [0, 0], orders=[5, 0], opening_stock=-2))
    plan = scheduled(with_order_lines(plan, [line("1", 10, 10), line("2", 30, 1)]), [12, 5])
    assert served(plan) == [("", january(10), 0), ("1", january(10), 0), ("", january(17), 5), ("2", None, 0)]


def test_sentences_name_the_orders_and_customers_that_suffer():
    plan, late = three_orders(), evaluation_of(three_orders((14, 36, 10)))
    assert late_orders_in_words(plan, evaluation_of(plan)) == ""
    assert late_orders_in_words(plan, late) == "Order 2 (Canteen) is late."
    assert late_orders_in_words(plan, late, [1]) == ""
    worse = evaluation_of(three_orders((14, 30, 16)))
    assert later_orders_in_words(plan, late, worse) == "Order 3 (Bakery) is served later."
    assert later_orders_in_words(plan, worse, late) == ""
