"""A table that behaves like Excel. Subclass `GridModel`, or fill a `TableModel`, and show it in a `Grid`."""

from clspo_app.ui.widgets.grid.columns import CellError, Column, Edits, Look, Value, period_columns
from clspo_app.ui.widgets.grid.finding import FindBox
from clspo_app.ui.widgets.grid.line_filter import LineFilter
from clspo_app.ui.widgets.grid.model import GridModel
from clspo_app.ui.widgets.grid.table_model import TableModel
from clspo_app.ui.widgets.grid.view import Grid

__all__ = [
    "CellError",
    "Column",
    "Edits",
    "FindBox",
    "Grid",
    "GridModel",
    "LineFilter",
    "Look",
    "TableModel",
    "Value",
    "period_columns",
]
