"""A planner's mouse and keys on the board."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from clspo_app.ui.features.board.layout import Spot
from ui.gestures import LEFT, drag, press

SELECTING = ("Left", "Right", "Up", "Down", "Home", "End", "PgUp", "PgDown", "Ctrl+Left", "Ctrl+Right", "Esc")
MOVING = ("Shift+Left", "Shift+Right", "Alt+Left", "Alt+Right", "Alt+Up", "Alt+Down", "Del")
KEYS = (*SELECTING, *MOVING, *MOVING, "+", "-", "0", "Return", "Ctrl+K", "Ctrl+Shift+K")


def lot_point(canvas, line, period, way):
    run = canvas.board.run_of(Spot(line, period, way))
    canvas.bring_into_view(run)
    return canvas.scene.bar(run).intersected(canvas.scene.area).center().toPoint()


def point_at(canvas, line, position):
    """A position is a time in periods."""
    scene = canvas.scene
    return QPoint(round(scene.x(position)), scene.top(line) + scene.lane_height // 3)


def click_lot(canvas, line, period, way):
    QTest.mouseClick(canvas.viewport(), LEFT, pos=lot_point(canvas, line, period, way))


def drag_lot(canvas, spot, line, position):
    start = lot_point(canvas, *spot)
    drag(canvas.viewport(), start, point_at(canvas, line, position))


def use_board(pick, canvas):
    """Anything at all, for the random planner."""
    view, lots = canvas.viewport(), canvas.board.lots.tolist()
    anywhere = QPoint(pick.randrange(-20, view.width() + 20), pick.randrange(-20, view.height() + 20))
    start = lot_point(canvas, *canvas.board.spot(pick.choice(lots))) if lots and pick.random() < 0.8 else anywhere
    how = pick.random()
    if start.isNull() or anywhere.isNull():  # QTest takes that to mean the middle
        return
    if how < 0.35:
        drag(view, start, anywhere)
    elif how < 0.4:  # the plan changes while the button is held
        QTest.mousePress(view, LEFT, pos=start)
        QTest.mouseMove(view, anywhere)
        if QApplication.focusWidget():
            press("Ctrl+Z")
        QTest.mouseRelease(view, LEFT, pos=anywhere)
    elif how < 0.45:
        QTest.mouseDClick(view, LEFT, pos=start)
    elif how < 0.55:
        QTest.mouseClick(view, Qt.MouseButton.RightButton, pos=start)
        canvas.menu_requested.emit(view.mapToGlobal(start))
    else:
        QTest.mouseClick(view, LEFT, pos=start)
        for key in pick.choices(KEYS, k=3):
            if canvas.hasFocus():
                press(key)
