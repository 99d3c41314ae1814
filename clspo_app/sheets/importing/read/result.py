"""What came of reading one table."""

from dataclasses import dataclass, field

from clspo_app.plan.model.errors import Fault
from clspo_app.plan.model.import_mapping import ImportMapping
from clspo_app.sheets.importing.options import Doubt, Question
from clspo_app.sheets.importing.read.dated_inputs import DatedInputs
from clspo_app.sheets.importing.recognise.table_choice import TableChoice
from clspo_app.sheets.importing.wording import Remarks
from clspo_app.text import tr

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

    notes: Remarks = field(default_factory=Remarks)
    """What is worth knowing, and beyond doubt."""
    missing_conversions: dict[tuple[str, str], str] = field(default_factory=dict)
    """By item and a unit that cannot be converted: the item's own unit."""

    def doubt(self, text: str, confirmation: ImportMapping | None = None) -> None:
        doubt = Doubt(text, self.table.key, confirmation)
        if doubt not in self.table.doubts:
            self.table.doubts.append(doubt)

    def skip_as_bad(self, row: int, column: int, cause: str) -> None:
        self.complain(row, column, cause)
        self.skipped[row] = tr("a bad cell")

    def complain(self, row: int, column: int, cause: str) -> None:
        if len(self.bad_cells) < MOST_FAULTS:
            self.bad_cells.setdefault((row, column), Fault(self.table.sheet.place(row, column), cause))
