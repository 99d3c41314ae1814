"""Reading the order of the lots out of the kernels' lists."""

from clspo_solver.methods.plant.anneal.order import bearing_period, run_at_or_before
from clspo_solver.methods.plant.anneal.tables import Tables
from clspo_solver.model.arrays import NONE, Indices
from clspo_solver.runtime.compiling import kernel


@kernel
def list_order(tables: Tables, entries: Indices) -> int:
    """Write a row of line, period and way for each lot, and each time that a line is made ready. Returns how many."""
    count = 0
    for row in range(len(tables.lines)):
        line = tables.lines[row]
        node = line.first_divider if line.is_sequenced else NONE
        while node != NONE:
            run = tables.nodes[node]
            if run.way != NONE:
                before = run_at_or_before(tables, line, run.previous)
                is_set_up = run.item == (line.set_up_for if before == NONE else tables.nodes[before].item)
                bearer = run.period if is_set_up else bearing_period(tables, row, before, node)
                for is_the_lot in range(int(bearer == run.period), 2):
                    entries[count, 0] = row
                    entries[count, 1] = run.period if is_the_lot else bearer
                    entries[count, 2] = run.way
                    count += 1
            node = run.next
    return count
