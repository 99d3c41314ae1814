"""The costs of a steady solve, in the netted model."""

from clspo_solver.methods.one_level.netted.netting import Model
from clspo_solver.methods.steady import ChangeCosts
from clspo_solver.runtime.run import Run


def with_change_costs(run: Run, model: Model, highest: float | None = None) -> Model:
    """With `highest`, scaled to that, for an objective that is not money."""
    assert isinstance(run.surcharge, ChangeCosts)
    cells = model.cells.copy()
    by_cell = run.surcharge.by_cell
    cells["change_cost"] = by_cell if highest is None else by_cell * highest / (by_cell.max() or 1)
    return model._replace(cells=cells)
