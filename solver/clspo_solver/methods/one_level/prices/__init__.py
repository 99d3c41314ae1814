"""Prices on hours, the proved bound that they give, and a schedule that follows them."""
