"""The planner's changes on the board, each one undo step, and what they do or would do."""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import NamedTuple

from PySide6.QtCore import QObject

from clspo_app.plan import InputError, Plan
from clspo_app.plan.analysis.arrays import evaluation_of
from clspo_app.plan.analysis.words import Words
from clspo_app.plan.edits.pins import change_pins
from clspo_app.plan.explain.effect import Effect, effect_in_parts
from clspo_app.text import tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.latest_job import LatestJob
from clspo_app.ui.features.board.canvas import Canvas
from clspo_app.ui.features.board.foot import Foot
from clspo_app.ui.features.board.layout import Layout, Spot
from clspo_app.ui.features.board.moves import Move, staying
from clspo_app.ui.features.board.wording import move_in_words

Edit = Callable[[Plan], Plan]
PREVIEW_DELAY_MS = 120
"""A move is tried out when the pointer has rested this long."""


class _Outcome(NamedTuple):
    plan: Plan
    effect: Effect


class _Trial(NamedTuple):
    layout: Layout
    move: Move
    outcome: _Outcome | InputError


class Editor(QObject):
    def __init__(self, document: Document, canvas: Canvas, foot: Foot) -> None:
        super().__init__(canvas)
        self._document, self._canvas, self._foot = document, canvas, foot
        self._last_move: Move | None = None
        self._tried: _Trial | None = None
        self.preview = LatestJob(self, PREVIEW_DELAY_MS)
        self.preview.answered.connect(self._show_preview)
        canvas.mouse.aimed.connect(self._aim)
        canvas.move_requested.connect(self.move)
        canvas.refused.connect(foot.refuse)
        canvas.keys.drop_requested.connect(self.drop)

    def spot_in(self, layout: Layout) -> Spot | None:
        """The selection follows a lot that is moved, also back and forth through Undo and Redo."""
        spot, move = self._canvas.spot, self._last_move
        if move is not None and spot in (move.source, move.target):
            return move.target if layout.run_of(move.source) is None else move.source
        return spot

    def move(self, move: Move) -> None:
        layout, tried = self._canvas.board, self._tried
        if layout is None:
            return
        self._last_move, self._tried = move, None
        outcome = (
            tried.outcome if tried and (tried.layout, tried.move) == (layout, move) else _outcome(layout, move.made_in)
        )
        if self._apply(outcome, tr("Move lot")) and self._canvas.selected is not None:
            self._canvas.bring_into_view(self._canvas.selected)

    def pin(self) -> None:
        layout, run = self._canvas.board, self._canvas.selected
        if layout is None or run is None:
            self._foot.refuse(tr("Select a lot first."))
        elif self._apply(_outcome(layout, staying(layout, run).made_in), tr("Pin lots")):
            self._foot.tell(tr("A solve now keeps this lot where it is."))

    def unpin(self) -> None:
        """The board cannot show the zero that a moved lot has left, so it is named."""
        layout, spot = self._canvas.board, self._canvas.spot
        if layout is None or spot is None:
            self._foot.refuse(tr("Select a lot first."))
            return
        self._document.apply(change_pins(layout.plan, {(spot.way, spot.period): None}), tr("Unpin"))
        zeros = (layout.problem.firm[layout.ways_beside(spot.way)] == 0).any(0)
        zeros[: layout.frozen] = False
        if zeros.any():
            words = Words(layout.plan)
            text = tr("{item} is still pinned at 0 {when}. A right-click on one of its lots can unpin the whole item.")
            self._foot.tell(text.format(item=words.item(layout.problem.item_of[spot.way]), when=words.whenever(zeros)))

    def unpin_item(self) -> None:
        """On every line, in every period that is not frozen."""
        layout, spot = self._canvas.board, self._canvas.spot
        if layout is not None and spot is not None:
            cells = product(layout.ways_beside(spot.way), range(layout.frozen, layout.problem.periods))
            self._document.apply(change_pins(layout.plan, dict.fromkeys(cells)), tr("Unpin"))

    def drop(self) -> None:
        layout, spot = self._canvas.board, self._canvas.spot
        if layout is not None and spot is not None:
            self._apply(_outcome(layout, partial(change_pins, pins={(spot.way, spot.period): 0.0})), tr("Drop lot"))

    def _apply(self, outcome: _Outcome | InputError, label: str) -> bool:
        if isinstance(outcome, InputError):
            self._foot.refuse(str(outcome))
            return False
        self._document.apply(outcome.plan, label)
        effect = outcome.effect
        self._foot.tell(effect.figures, effect.troubles, effect.cost.kinds)
        return True

    def _aim(self) -> None:
        layout, drag = self._canvas.board, self._canvas.drag
        self.preview.forget()
        if layout is None or drag is None:
            self._foot.show_key()
        elif drag.refusal:
            self._foot.refuse(drag.refusal)
        elif drag.move is None:
            self._foot.tell(tr("The lot stays where it is. Esc ends the drag."))
        else:
            self._foot.tell(move_in_words(layout, drag.move))
            self.preview.ask(partial(_trial, layout, drag.move))

    def _show_preview(self, trial: _Trial) -> None:
        """It is kept, so that the drop has nothing left to work out."""
        self._tried, outcome = trial, trial.outcome
        if isinstance(outcome, InputError):
            self._foot.refuse(str(outcome))
        else:
            effect = outcome.effect
            news = tr("If dropped here: {effect}").format(effect=effect.figures)
            self._foot.tell(news, effect.troubles, effect.cost.kinds)


def _trial(layout: Layout, move: Move) -> _Trial:
    return _Trial(layout, move, _outcome(layout, move.made_in))


def _outcome(layout: Layout, edit: Edit) -> _Outcome | InputError:
    try:
        plan = edit(layout.plan)
    except InputError as error:
        return error
    after = evaluation_of(plan)
    assert after is not None
    return _Outcome(plan, effect_in_parts(plan, layout.evaluation, after))
