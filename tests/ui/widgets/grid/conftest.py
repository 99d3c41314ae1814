import pytest

from clspo_app.ui.widgets.grid import Column, Grid, GridModel
from ui.gestures import shown


class Numbers(GridModel):
    """60 rows of a code and 30 numbers, all 0 but for the first few."""

    def __init__(self):
        super().__init__()
        self.rows = [[f"A{row + 1}", *[0.0] * 30] for row in range(60)]
        self.rows[0][1:8] = [1.0, 2.0, 3.0, 0.0, 0.0, 6.0, 7.0]
        self.rows[1][1], self.rows[2][1] = 30.0, 20.0
        self.writes, self.drags = [], []
        numbers = [Column(f"P{period}", editable=True, hide_zero=True, summed=True) for period in range(30)]
        self.refresh([Column("Code", numeric=False), *numbers], [row[0] for row in self.rows], frozen=1)

    def values(self, row):
        return tuple(self.rows[row])

    def write(self, edits, label):
        self.writes.append(edits)
        for row, cells in edits.items():
            for column, value in cells.items():
                self.rows[row][column] = value or 0.0
        self.refresh(self.columns, self.keys, self.frozen)

    def can_drag(self, row, column):
        return self.rows[row][column] == 7

    def drag(self, row, column, to_column):
        self.drags.append((row, column, to_column))


@pytest.fixture
def model(qapp):
    return Numbers()


@pytest.fixture
def grid(qtbot, model):
    grid = shown(qtbot, Grid(model, "Numbers"))
    grid.move_to((0, 1))
    return grid
