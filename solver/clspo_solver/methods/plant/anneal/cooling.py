"""How a round of annealing goes: its temperatures, and how its springs tighten.

The temperature is steered by what is accepted, as in Lam and Delosme (1988), so that no plant needs its own setting.
The *heat* is the sum of the accepted rises, in temperatures, per move that changes a setup. Unlike a share of moves
accepted, it is not swayed by the many moves that change next to nothing.
"""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.plant.anneal.tables import Record

CALIBRATION = 0.1
"""The share of a round in which its first temperature is found."""
TRIALS_PER_CALIBRATION = 50
HEAT_PER_READING = 5.0
COOLING_GAIN = 0.04
LEAST_FALL = 2.0
END_GAME_FALL = 30.0
END_GAME_SLACK = 3e-4
EXACT_FROM = 0.7
"""Of the end game: from here on, hours cost what they really do."""


class Cooling(NamedTuple):
    heat: float = 0.04
    last_heat: float = 0.003
    """Where the end game begins."""
    fall: float = 12.0
    """The most that the temperature falls on the way there."""
    first_slack: float = 0.1
    last_slack: float = 0.02
    """In lots: how far a spring lets the load pass a corner at the cost of half a temperature."""
    relief_margin: float = 15.0
    """In temperatures: how bad a move may look and still be answered by other lots."""
    end_game: float = 0.2
    """The share of the round in which the springs turn into walls."""
    limits_are_hard: bool = False
    frees_lateness: bool = False
    frees_shortfall: bool = False
    """Whether that figure may rise on the way, at a price."""
    window: range | None = None
    """The only periods whose lots may change."""


class Phase(NamedTuple):
    """How far a round has come through each of its parts, from 0 to 1."""

    is_calibrating: bool
    cooled: float
    ended: float
    exact: float

    @classmethod
    def at(cls, used: float, cooling: Cooling) -> "Phase":
        cooled = float(np.clip((used - CALIBRATION) / (1 - CALIBRATION - cooling.end_game), 0, 1))
        ended = max((used - 1) / cooling.end_game + 1, 0.0)
        return cls(used < CALIBRATION, cooled, ended, max(ended - EXACT_FROM, 0.0) / (1 - EXACT_FROM))

    def slack(self, cooling: Cooling) -> float:
        while_cooling = cooling.first_slack * (cooling.last_slack / cooling.first_slack) ** self.cooled
        return float(while_cooling * (END_GAME_SLACK / cooling.last_slack) ** min(self.ended / EXACT_FROM, 1))


class Thermostat:
    def __init__(self, cooling: Cooling, first: float) -> None:
        self._cooling = cooling
        self.first = first
        self.before_end_game = first

    def temperature(self, phase: Phase, walk: Record, setup_worth: float) -> float:
        """Reads the walk's heat, and resets it."""
        if phase.is_calibrating:
            self._calibrate(walk, setup_worth)
        elif not phase.ended:
            self._cool(walk, phase.cooled)
        return float(self.before_end_game * END_GAME_FALL**-phase.ended)

    def _calibrate(self, walk: Record, setup_worth: float) -> None:
        if walk["trials"] >= TRIALS_PER_CALIBRATION:
            too_cold = self._cooling.heat / max(_read_heat(walk), 1e-9)
            self.first *= np.clip(too_cold**0.3, 0.6, 1.6)
        self.first = float(np.clip(self.first, 0.01 * setup_worth, setup_worth))
        self.before_end_game = self.first

    def _cool(self, walk: Record, cooled: float) -> None:
        cooling, temperature = self._cooling, self.before_end_game
        wanted_heat = cooling.heat * (cooling.last_heat / cooling.heat) ** cooled
        if walk["trials"] * wanted_heat >= HEAT_PER_READING:
            too_hot = _read_heat(walk) / wanted_heat - 1
            temperature *= np.exp(-COOLING_GAIN * np.clip(too_hot, -1, 2))
        lowest, highest = self.first * cooling.fall**-cooled, self.first * LEAST_FALL**-cooled
        self.before_end_game = float(np.clip(temperature, lowest, highest))


def _read_heat(walk: Record) -> float:
    heat = float(walk["heat"] / walk["trials"])
    walk["heat"] = walk["trials"] = 0
    return heat
