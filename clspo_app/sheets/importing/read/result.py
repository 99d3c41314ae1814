"""What came of reading one table."""

from dataclasses import dataclass, field

from clspo_app.plan.model.errors import Fault
from clspo_app.sheets.importing.options import Question
from clspo_app.sheets.importing.read.dated_inputs import DatedInputs
from clspo_app.sheets.importing.recognise.table_choice import TableChoice

MOST_FAULTS = 5000


@dataclass
class Reading(TableChoice):
    """A table's inputs, and the rows and cells that gave none."""

    inputs: DatedInputs = field(default_factory=DatedInputs)
    rows_read: int = 0
    skipped: dict[int, str] = field(default_factory=dict)
    """Why, by row."""
    bad_cells: dict[tuple[int, int], Fault] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)

    def complain(self, row: int, column: int, cause: str) -> None:
        if len(self.bad_cells) < MOST_FAULTS:
            self.bad_cells.setdefault((row, column), Fault(self.table.sheet.place(row, column), cause))
