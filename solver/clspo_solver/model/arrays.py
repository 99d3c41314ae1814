"""The kinds of array that the solver passes around."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.int64]

NONE = -1
"""In place of a row's number: no store, no item, no line."""


def beyond_noise(amount: Array, noise: Array) -> Array:
    return np.where(amount >= noise, amount, 0.0)


def sum_by(groups: Indices, rows: Array, count: int) -> Array:
    """Add each row of a table to the row that `groups` names, in a new table of `count` rows."""
    width = rows.shape[1]
    cells = groups[:, None] * width + np.arange(width)
    return np.bincount(cells.ravel(), rows.ravel(), count * width).reshape(count, width).astype(float, copy=False)
