"""From a problem to the kernels' tables."""

import numpy as np

from clspo_solver.methods.negligible import negligible
from clspo_solver.methods.plant.anneal import tables as kinds
from clspo_solver.methods.plant.anneal.tables import Records, Tables
from clspo_solver.model.arrays import NONE, Array, Indices
from clspo_solver.model.problem import Problem
from clspo_solver.model.structures import Steps
from clspo_solver.runtime.random_numbers import random_state

LOTS_PER_MOVE = 512, 4096
"""The least and the most room for the lots that one move changes."""
LOTS_PER_COMPONENT = 4
MOST_SHIFTS_PER_MOVE = 64
MOST_IN_FOCUS = 256
UNLISTED = -1.0


def way_order(problem: Problem) -> Indices:
    """The problem's row of each of the tables' ways: item by item, parents first."""
    return np.lexsort((problem.item_of, problem.level[problem.item_of]))


def build_tables(problem: Problem, seed: np.random.Generator, kind_shares: Array) -> Tables:
    """With no schedule in them yet."""
    rows = way_order(problem)
    new_row = np.argsort(rows)
    uses = _records(
        kinds.USE,
        way=new_row[problem.components.way],
        item=problem.components.item,
        quantity=problem.components.quantity,
    )
    parents = uses[np.argsort(uses["item"], kind="stable")]
    uses = uses[np.argsort(uses["way"], kind="stable")]
    lines, changeovers, family_on_line = _lines(problem)
    steps = _steps(problem, new_row, family_on_line)
    line_steps = steps[np.argsort(steps["line"], kind="stable")]
    lines["first_step"], lines["end_step"] = _spans(line_steps["line"], len(lines))
    nodes = _nodes(problem, rows, steps, lines)
    slots = _slots(problem)
    can_move = problem.choosable.any(1) | problem.pinned_lots.any(1)
    movable = np.unique(problem.item_of[can_move]) if can_move.any() else np.zeros(1)
    most_lots = int(np.clip(LOTS_PER_COMPONENT * _longest_bill(problem), *LOTS_PER_MOVE))
    most_stocks = 8 * most_lots + 8 * problem.periods
    return Tables(
        walk=_records(kinds.WALK, lines=np.array([problem.resources]), end_period=np.array(problem.periods)),
        random=random_state(seed),
        kind_shares=kind_shares,
        items=_items(problem, new_row, parents),
        stocks=_stocks(problem),
        ways=_ways(problem, rows, steps, uses),
        lots=_lots(problem, rows),
        uses=uses,
        parents=parents,
        steps=steps,
        line_steps=line_steps,
        lines=lines,
        slots=slots,
        nodes=nodes,
        changeovers=changeovers,
        movable_items=movable.astype(np.int32),
        focus=np.zeros((MOST_IN_FOCUS, 2), np.int32),
        queue=np.zeros(problem.items, np.int32),
        shifts=np.zeros(MOST_SHIFTS_PER_MOVE, kinds.SHIFT),
        placings=np.zeros(most_lots, kinds.PLACING),
        saved_lots=np.zeros(most_lots, kinds.SAVED_LOT),
        saved_stocks=np.zeros(most_stocks, kinds.SAVED_STOCK),
        saved_slots=np.zeros(slots.size, kinds.SAVED_SLOT),
        saved_links=np.zeros(2 * most_lots, kinds.SAVED_LINK),
    )


def _longest_bill(problem: Problem) -> float:
    """The most components that an item has, at all levels. One that it takes by several paths may count for each."""
    uses, below = problem.components, np.zeros(problem.items)
    for _ in range(problem.level.max(initial=0)):
        np.maximum.at(below, problem.item_of, np.bincount(uses.way, 1 + below[uses.item], problem.ways))
        below = below.clip(max=problem.items)
    return float(below.max(initial=0))


def _records(kind: np.dtype[np.void], **columns: np.ndarray) -> Records:
    records = np.zeros(np.broadcast_shapes(*(column.shape for column in columns.values())), kind)
    for name, column in columns.items():
        records[name] = column
    return records


def _spans(sorted_owners: np.ndarray, count: int) -> tuple[Indices, Indices]:
    """Where each owner's rows begin and end."""
    edges = np.searchsorted(sorted_owners, np.arange(count + 1))
    return edges[:-1], edges[1:]


def _items(problem: Problem, new_row: Indices, parents: Records) -> Records:
    first_parent, end_parent = _spans(parents["item"], problem.items)
    first_way = new_row[: problem.items]
    noise = problem.noise.copy()
    np.minimum.at(noise, problem.item_of, negligible(problem))
    is_stored = (problem.store != NONE) & (problem.space > 0)
    return _records(
        kinds.ITEM,
        noise=noise,
        weight=problem.weight,
        late_cost=np.nan_to_num(problem.late_cost),
        shortfall_cost=np.nan_to_num(problem.shortfall_cost),
        is_late_priced=~np.isnan(problem.late_cost),
        is_dip_priced=~np.isnan(problem.shortfall_cost),
        waste_cost=problem.waste_cost,
        space=problem.space,
        opening_stock=problem.opening_stock,
        level=problem.level,
        first_way=first_way,
        end_way=first_way + np.bincount(problem.item_of, minlength=problem.items),
        first_parent=first_parent,
        end_parent=end_parent,
        shelf_life=np.minimum(problem.shelf_life, problem.periods),
        perishes=(problem.shelf_life <= problem.periods) | problem.expiring.any(1),
        store_row=np.where(is_stored, problem.resources + problem.store, NONE),
    )


def _stocks(problem: Problem) -> Records:
    return _records(
        kinds.STOCK,
        due=problem.due,
        holding_cost=problem.holding_cost,
        safety_stock=problem.safety_stock,
        opening_left=problem.opening_left,
    )


def _ways(problem: Problem, rows: Indices, steps: Records, uses: Records) -> Records:
    first_step, end_step = _spans(steps["way"], problem.ways)
    first_use, end_use = _spans(uses["way"], problem.ways)
    return _records(
        kinds.WAY,
        item=problem.item_of[rows],
        lead_time=problem.lead_time[rows],
        usual_setup_cost=usual_setup_costs(problem)[rows],
        good_share=1 - problem.scrap[rows],
        multiple=problem.lot_multiple[rows],
        smallest=np.maximum(problem.smallest_lot, negligible(problem))[rows],
        largest=np.minimum(problem.largest_lot[rows], 1e100),
        first_step=first_step,
        end_step=end_step,
        first_use=first_use,
        end_use=end_use,
    )


def usual_setup_costs(problem: Problem) -> Array:
    """By way: the mean of the changeovers listed into its family, or else its own setup cost."""
    listed = problem.changeovers
    is_priced = listed.cost > 0
    families = 1 + max(problem.family_of.max(), listed.to_family.max(initial=0))
    total = np.bincount(listed.to_family[is_priced], listed.cost[is_priced], families)
    count = np.bincount(listed.to_family[is_priced], minlength=families)
    family = problem.family_of[problem.item_of]
    is_listed = ~problem.pays_per_lot & (count[family] > 0)
    return np.where(is_listed, total[family] / np.maximum(count[family], 1), problem.setup_cost.mean(1))


def _lots(problem: Problem, rows: Indices) -> Records:
    return _records(
        kinds.LOT,
        pinned=problem.pinned_lots[rows],
        unit_cost=problem.unit_cost[rows],
        setup_cost=np.where(problem.pays_per_lot[:, None], problem.setup_cost, 0.0)[rows],
    )


def _lines(problem: Problem) -> tuple[Records, Records, dict[tuple[int, int], int]]:
    """Each line gets a square table over the families that it lists, with row and column 0 for all others."""
    lines = np.zeros(problem.resources + problem.stores, kinds.LINE)
    lines["is_sequenced"][: problem.resources] = problem.sequenced
    lines["carries_over"][: problem.resources] = problem.carry_over
    lines["families"] = 1
    lines["set_up_for"] = NONE
    listed = problem.changeovers
    squares = [np.full(1, UNLISTED, kinds.CHANGEOVER)]
    family_on_line: dict[tuple[int, int], int] = {}
    size = 1
    for row in np.unique(listed.resource).tolist():
        here = listed.resource == row
        families, numbers = np.unique([listed.from_family[here], listed.to_family[here]], return_inverse=True)
        before, after = numbers.reshape(2, -1) + 1
        square = np.full((len(families) + 1,) * 2, UNLISTED, kinds.CHANGEOVER)
        square["time"][before, after] = np.nan_to_num(listed.time[here], nan=UNLISTED)
        square["cost"][before, after] = np.nan_to_num(listed.cost[here], nan=UNLISTED)
        family_on_line |= {(row, family): number for number, family in enumerate(families.tolist(), 1)}
        lines["first_changeover"][row] = size
        lines["families"][row] = len(square)
        squares.append(square.ravel())
        size += square.size
    for row in np.flatnonzero(problem.carry_over & (problem.set_up_for != NONE)).tolist():
        item = problem.set_up_for[row]
        lines["set_up_for"][row] = item
        lines["set_up_family"][row] = family_on_line.get((row, int(problem.family_of[item])), 0)
    return lines, np.concatenate(squares), family_on_line


def _steps(problem: Problem, new_row: Indices, family_on_line: dict[tuple[int, int], int]) -> Records:
    by_way = np.argsort(new_row[problem.steps.way], kind="stable")
    way, line = Steps(problem.steps.way[by_way], problem.steps.resource[by_way])
    is_sequenced = problem.sequenced[line]
    pairs = zip(line.tolist(), problem.family_of[problem.item_of[way]].tolist(), strict=True)
    return _records(
        kinds.STEP,
        way=new_row[way],
        line=line,
        unit_time=problem.unit_time[line, way],
        setup_time=problem.setup_time[line, way],
        first_node=np.where(is_sequenced, (is_sequenced.cumsum() - 1) * problem.periods, NONE),
        family=np.array([family_on_line.get(pair, 0) for pair in pairs], np.int64),
    )


def _nodes(problem: Problem, rows: Indices, steps: Records, lines: Records) -> Records:
    """Each sequenced step's periods, and then each sequenced line's dividers, one more than there are periods."""
    sequenced = steps[steps["first_node"] != NONE]
    way, line = rows[sequenced["way"]], sequenced["line"]
    runs = _records(
        kinds.NODE,
        way=sequenced["way"][:, None],
        item=problem.item_of[way][:, None],
        family=sequenced["family"][:, None],
        period=np.arange(problem.periods),
        unit_time=sequenced["unit_time"][:, None],
        setup_time=sequenced["setup_time"][:, None],
        setup_cost=np.where((problem.first_line[way] == line)[:, None], problem.setup_cost[way], 0.0),
    ).ravel()
    count = int(lines["is_sequenced"].sum())
    dividers = _records(kinds.NODE, way=np.full((count, 1), NONE), period=np.arange(problem.periods + 1)).ravel()
    dividers["is_linked"] = True
    lines["first_divider"][lines["is_sequenced"]] = len(runs) + np.arange(count) * (problem.periods + 1)
    return np.concatenate([runs, dividers], dtype=kinds.NODE)


def _slots(problem: Problem) -> Records:
    slots = np.zeros((problem.resources + problem.stores, problem.periods), kinds.SLOT)
    hours, room = slots[: problem.resources], slots[problem.resources :]
    hours["regular"] = problem.regular_hours
    hours["limit"] = problem.hours_limit
    hours["regular_cost"] = problem.regular_cost
    hours["premium"] = problem.overtime_cost - problem.regular_cost
    hours["block"] = problem.overtime_block
    room["regular"] = room["limit"] = np.minimum(problem.store_room, 1e100)
    return slots
