"""Customers' orders: their list with the dates on which they are served, and "Can we take this order?"."""

from clspo_app.ui.features.orders.dialog import ask_about_an_order
from clspo_app.ui.features.orders.tab import OrdersTab

__all__ = ["OrdersTab", "ask_about_an_order"]
