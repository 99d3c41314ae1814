"""Which views of its schedule a plan has a use for. These read the records, so they are quick after any edit."""

from operator import attrgetter

from clspo_app.plan.model.plan import Plan


def has_shelf_lives(plan: Plan) -> bool:
    return any(item.shelf_life is not None or item.expiring for item in plan.items)


def uses_board(plan: Plan) -> bool:
    return len(plan.resources) > 1 or any(line.is_sequenced for line in plan.resources)


def uses_load(plan: Plan) -> bool:
    return len(plan.resources) > 1


def uses_orders(plan: Plan) -> bool:
    return bool(plan.order_lines)


def uses_supply(plan: Plan) -> bool:
    if plan.stores or any(map(attrgetter("bought"), plan.items)) or has_shelf_lives(plan):
        return True
    return any(way.bought for item in plan.items for way in item.alternatives)
