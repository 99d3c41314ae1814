"""The Supply tab: what to buy, how full the stores are, and what expires."""

from clspo_app.ui.features.supply.tab import SupplyTab

__all__ = ["SupplyTab"]
