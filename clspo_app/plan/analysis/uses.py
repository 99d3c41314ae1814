"""Which views of its schedule a plan has a use for. These read the records, so they are quick after any edit."""

from clspo_app.plan.model.plan import Plan


def has_shelf_lives(plan: Plan) -> bool:
    return any(item.shelf_life is not None or item.expiring for item in plan.items)


def uses_board(plan: Plan) -> bool:
    return len(plan.resources) > 1 or any(line.is_sequenced for line in plan.resources)


def uses_load(plan: Plan) -> bool:
    return len(plan.resources) > 1


def uses_supply(plan: Plan) -> bool:
    buys = any(item.bought or any(way.bought for way in item.alternatives) for item in plan.items)
    return buys or bool(plan.stores) or has_shelf_lives(plan)
