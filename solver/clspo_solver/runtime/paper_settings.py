"""The choices that the paper leaves open. The defaults won the sweep of `clspo study`."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

AmountPattern = Literal["uniform", "large", "small", "mixed"]
EarlierPeriod = Literal["any", "previous"]
AMOUNT_PATTERNS: tuple[AmountPattern, ...] = get_args(AmountPattern)
EARLIER_PERIODS: tuple[EarlierPeriod, ...] = get_args(EarlierPeriod)


@dataclass(frozen=True, kw_only=True)
class PaperSettings:
    start_temperature: float = 1.0
    """As a share of the start schedule's cost per item and period, so that it suits any currency and plant."""
    cooling_rate: float = 0.999
    """The temperature is multiplied by this after every iteration."""
    amount_pattern: AmountPattern = "large"
    """How much of the most possible is shifted: `mixed` is large backward and small forward."""
    earlier_period: EarlierPeriod = "any"
    """Where a backward shift goes: to an earlier period drawn at random, or always to the previous one."""

    def __post_init__(self) -> None:
        if not 0 <= self.start_temperature < math.inf:
            raise ValueError("start_temperature must be a number, zero or above")
        if not 0 < self.cooling_rate <= 1:
            raise ValueError("cooling_rate must be above 0 and at most 1")
        if self.amount_pattern not in AMOUNT_PATTERNS:
            raise ValueError(f"amount_pattern must be one of {', '.join(AMOUNT_PATTERNS)}")
        if self.earlier_period not in EARLIER_PERIODS:
            raise ValueError(f"earlier_period must be one of {', '.join(EARLIER_PERIODS)}")
