"""The board's context menu, which also teaches its keys."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from clspo_app.text import tr
from clspo_app.ui.core.messages import plain_caption
from clspo_app.ui.features.board.canvas import Canvas
from clspo_app.ui.features.board.editing import Editor
from clspo_app.ui.features.board.layout import Layout
from clspo_app.ui.features.board.moves import move_by_period, move_in_order, move_to, other_lines
from clspo_app.ui.widgets.grid.menu import add_command


def board_menu(canvas: Canvas, editor: Editor) -> QMenu:
    menu = QMenu(canvas)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    canvas.layout_changed.connect(menu.close)  # a solve may end while it is open
    if canvas.board is not None and canvas.selected is not None:
        _add_moves(menu, canvas, canvas.board, canvas.selected)
        _, period, way = canvas.board.spot(canvas.selected)
        add_command(menu, tr("P&in"), editor.pin, tr("Ctrl+K"))
        add_command(menu, tr("&Unpin"), editor.unpin, tr("Ctrl+Shift+K"), not canvas.board.problem.free[way, period])
        is_free = canvas.board.problem.free[canvas.board.ways_beside(way), canvas.board.frozen :].all()
        add_command(menu, tr("Unpin the &whole item"), editor.unpin_item, enabled=not is_free)
        add_command(menu, tr("&Drop this lot"), editor.drop, tr("Del"))
        add_command(menu, tr("Show in the &schedule"), canvas.activated.emit, tr("Enter"))
        menu.addSeparator()
    add_command(menu, tr("Zoom i&n"), partial(canvas.zoom_step, 1), "+")
    add_command(menu, tr("Zoom &out"), partial(canvas.zoom_step, -1), "−")
    add_command(menu, tr("&Copy picture"), canvas.copy, tr("Ctrl+C"))
    return menu


def _add_moves(menu: QMenu, canvas: Canvas, layout: Layout, run: int) -> None:
    spot, move = layout.spot(run), canvas.keys.move
    if layout.problem.sequenced[spot.line]:
        add_command(menu, tr("One place &earlier"), partial(move, move_in_order, -1), tr("Shift+Left"))
        add_command(menu, tr("One place &later"), partial(move, move_in_order, 1), tr("Shift+Right"))
    is_last = spot.period == layout.problem.periods - 1
    add_command(menu, tr("To the &period before"), partial(move, move_by_period, -1), tr("Alt+Left"), spot.period > 0)
    add_command(menu, tr("To the period &after"), partial(move, move_by_period, 1), tr("Alt+Right"), not is_last)
    for line in other_lines(layout, spot):
        text = tr("To {line}").format(line=plain_caption(" ".join(layout.plan.resources[line].code.split())))
        add_command(menu, text, partial(canvas.move_requested.emit, move_to(layout, spot, line, layout.middle(run))))
    menu.addSeparator()
