"""Grids that edit the plan: their columns, their models, and the sheet that keeps each current."""
