"""What prices on hours miss where lots are large: a period may have hours for one and a half lots, and hold only one.

The shares of a period that the smallest lots take can be rounded to shares that still add up to at most 1, as with the
dual feasible functions of bin packing (Fekete and Schepers 2001). Where that says something, the resource gets a twin
whose setups take the rounded shares. It rules out no schedule, so a bound that prices it too is as true, and higher.
"""

from collections.abc import Iterator

import numpy as np

from clspo_solver.methods.one_level.netted.netting import HOURS, STEP, Model
from clspo_solver.model.problem import Array

MOST_LOTS = 4
"""Where more lots than this fit in a period, little is lost by rounding."""
LEAST_GAIN = 1.03
"""A twin is worth its time if it raises the shares, on average, by this factor."""


def with_packing_limits(model: Model) -> Model:
    """The twins come after the model's own resources."""
    steps = [model.steps]
    hours = [model.hours]
    can_be_made = model.cells["max_lot"].max(1)[model.steps["item"]] > 0
    for resource, limits in enumerate(model.hours):
        users = model.steps[(model.steps["resource"] == resource) & can_be_made]
        if len(users) < 2 or not limits["limit"].any():
            continue
        longest_period = (limits["limit"] + limits["noise"]).max()
        smallest_hours = users["setup_time"] + users["unit_time"] * model.items["min_lot"][users["item"]]
        for shares in _telling_roundings(smallest_hours / longest_period):
            twin_steps = np.zeros(len(users), STEP)
            twin_steps["resource"] = len(model.hours) + len(hours) - 1
            twin_steps["item"] = users["item"]
            twin_steps["setup_time"] = shares * longest_period
            twin_hours = np.zeros((1, len(limits)), HOURS)
            twin_hours["regular"] = twin_hours["limit"] = longest_period
            steps.append(twin_steps)
            hours.append(twin_hours)
    if len(steps) == 1:
        return model
    all_steps = np.concatenate(steps)
    all_steps = all_steps[np.argsort(all_steps["item"], kind="stable")]
    items = model.items.copy()
    items["first_step"] = np.searchsorted(all_steps["item"], np.arange(len(items)))
    items["end_step"] = np.searchsorted(all_steps["item"], np.arange(len(items)), side="right")
    return model._replace(items=items, steps=all_steps, hours=np.concatenate(hours))


def _telling_roundings(shares: Array) -> Iterator[Array]:
    if shares.max() <= 1 / (MOST_LOTS + 1):
        return
    by_size = max((_by_size(shares, lots) for lots in range(1, MOST_LOTS + 1)), key=np.sum)
    for rounded in (by_size, _by_count(shares)):
        if rounded.sum() > max(LEAST_GAIN * shares.sum(), 1 + 1e-9):
            yield rounded


def _by_size(shares: Array, lots: int) -> Array:
    """More than 1/(lots + 1) of a period counts as 1/lots of it, since only so many such lots fit; and so on up."""
    return np.asarray(np.floor(shares * (lots + 1) * (1 - 1e-9)) / lots)


def _by_count(shares: Array) -> Array:
    """A lot that shares a period with at most n - 1 others, even the smallest, counts as 1/n of it."""
    smallest_together = np.sort(shares).cumsum()
    most_in_all = int(np.searchsorted(smallest_together, 1 + 1e-9, side="right"))
    most_beside = np.searchsorted(smallest_together, 1 + 1e-9 - shares, side="right")
    # One of the smallest lots is itself among those that fit.
    is_among_smallest = shares <= np.sort(shares)[max(most_in_all - 1, 0)]
    return np.asarray(1 / np.maximum(np.where(is_among_smallest, most_in_all, most_beside + 1), 1))
