"""How an imported table was read, remembered so that next week's file takes one click."""

from typing import Literal

from pydantic import Field

from clspo_app.plan.model.fields import Code, Positive, Record, Text

DateOrder = Literal["", "dmy", "mdy"]
DecimalMark = Literal["", ".", ","]
Numbered = Literal["", "week", "month"]


class ImportMapping(Record):
    """What is empty here is left to the importer."""

    headers: tuple[Text, ...] = ()
    """The table's headers other than its periods, simplified. A table with the same ones is the same kind of table."""
    source: Text = ""
    """The names of file and sheet without their digits. `use` and `quantities` hold only for the same source."""
    use: bool | None = None
    quantities: Text = ""
    """The field that the table's plain quantities go to."""
    columns: dict[Text, Text] = Field(default_factory=dict)
    """By header: a role, or `role:unit`."""
    labels: dict[Text, Text] = Field(default_factory=dict)
    """What a status or a key figure means: `open` or `closed`; a field or `ignore`."""
    dates: DateOrder = ""
    decimal: DecimalMark = ""
    numbered: Numbered = ""
    """What the 03 of 202703 counts."""


class UnitConversion(Record):
    """Lets an import read an item's quantities in another unit: a case of 12."""

    item: Code
    unit: Code
    quantity: Positive
    """Of the item's own unit, in one of this."""
