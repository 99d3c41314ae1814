"""Random numbers for kernels, from a state that each thread has to itself."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from clspo_solver.runtime.compiling import inlined

RandomState = NDArray[np.uint64]


def random_state(seed: np.random.Generator) -> RandomState:
    """Only the first number is used. The others keep it off the cache lines of other threads."""
    return seed.integers(2**63, size=16, dtype=np.uint64)


@inlined
def _random_bits(state: RandomState) -> Any:
    """Knuth's 64-bit linear congruential generator; only the upper half is used."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return state[0] >> np.uint64(32)


@inlined
def random_share(state: RandomState) -> float:
    """Uniform between 0 and 1, both excluded."""
    return (float(_random_bits(state)) + 0.5) * 2.0**-32


@inlined
def random_below(state: RandomState, count: int) -> int:
    return int(np.int64((_random_bits(state) * np.uint64(count)) >> np.uint64(32)))


@inlined
def one_in(state: RandomState, count: int) -> bool:
    return random_below(state, count) == 0
