"""How an imported file was read, remembered so that next week's file takes one click."""

from clspo_app.plan.fields import Record, Text


class ImportMapping(Record):
    headers: tuple[Text, ...]
