"""The planning board: lines down the side, time across, and the lots in their order."""

from clspo_app.ui.features.board.tab import BoardTab

__all__ = ["BoardTab"]
