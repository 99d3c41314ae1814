"""The choices that the paper leaves open."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class PaperSettings:
    cooling_rate: float = 0.999
