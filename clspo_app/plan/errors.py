"""Bad input, and where it is."""

from collections.abc import Iterable
from dataclasses import dataclass

from clspo_app.text import tr

MOST_FAULTS_SHOWN = 200


@dataclass(frozen=True)
class Fault:
    place: str
    cause: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class InputError(ValueError):
    """Something that the user can put right. Its text is meant for them, one fault a line."""

    def __init__(self, faults: str | Iterable[Fault]) -> None:
        self.faults = (Fault("", faults),) if isinstance(faults, str) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[:MOST_FAULTS_SHOWN]]
        if len(self.faults) > len(lines):
            lines.append(tr("… and {count} more").format(count=len(self.faults) - len(lines)))
        return "\n".join(lines)


class WriteError(InputError):
    """A file could not be written. What it held before is still there."""
