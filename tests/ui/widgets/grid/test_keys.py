import pytest
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication

from ui.gestures import paste, press, refusal, selected, type_in


@pytest.mark.parametrize(
    ("keys", "cell"),
    [
        ("Down Right", (1, 2)),
        ("Up Left Left", (0, 0)),
        ("Ctrl+Right", (0, 3)),
        ("Ctrl+Right Ctrl+Right", (0, 6)),
        ("Ctrl+Right Ctrl+Right Ctrl+Right Ctrl+Right", (0, 30)),
        ("Ctrl+Down", (2, 1)),
        ("Ctrl+Down Ctrl+Down Ctrl+Up", (2, 1)),
        ("Down End", (1, 30)),
        ("Down End Home", (1, 0)),
        ("Ctrl+End", (59, 30)),
        ("Ctrl+End Ctrl+Home", (0, 0)),
        ("Return Return Shift+Return", (1, 1)),
        ("Tab Tab Return", (1, 1)),
        ("End Tab", (1, 0)),
        ("PgDown PgUp", (0, 1)),
    ],
)
def test_keys_move_as_in_excel_and_keep_the_cell_in_view(grid, keys, cell):
    press(*keys.split())
    assert grid.selection.active == cell
    assert grid.cell_under(grid.cell_rect(*cell).center()) == cell
    assert grid.viewport().rect().contains(grid.cell_rect(*cell))


@pytest.mark.parametrize(
    ("keys", "corners"),
    [
        ("Shift+Down Shift+Right Shift+Right Shift+Left", ((0, 1), (1, 2))),
        ("Ctrl+Shift+Right Ctrl+Shift+Down", ((0, 1), (59, 3))),
        ("Ctrl+Space Shift+Right", ((0, 1), (59, 2))),
        ("Shift+Space Shift+Down", ((0, 0), (1, 30))),
        ("Ctrl+Shift+End", ((0, 1), (59, 30))),
        ("Shift+Home", ((0, 0), (0, 1))),
        ("Ctrl+A", ((0, 0), (59, 30))),
    ],
)
def test_a_range_grows_while_the_active_cell_stays(grid, keys, corners):
    press(*keys.split())
    assert selected(grid) == corners
    assert grid.selection.active == (0, 1)


def test_typing_replaces_and_an_arrow_key_enters(grid, model):
    type_in("45")
    press("Right")
    assert model.writes == [{0: {1: 45}}]
    assert grid.selection.active == (0, 2)
    assert grid.hasFocus()


def test_f2_edits_within_the_text(grid, model):
    press("Down", "F2", "Left")
    type_in("5\n")
    assert model.rows[1][1] == 350


def test_escape_and_an_untouched_edit_change_nothing(grid, model):
    type_in("45")
    press("Esc", "F2", "Return")
    assert not model.writes


def test_a_bad_entry_stays_open_with_the_reason(grid, model):
    type_in("12x\n")
    assert "not a number" in refusal(grid)
    assert grid.editor.hasFocus()
    type_in("12\n")
    assert (model.rows[0][1], refusal(grid), grid.selection.active) == (12, "", (1, 1))


def test_enter_walks_round_a_selected_range(grid, model):
    press("Shift+Down", "Shift+Right")
    type_in("5\n6\n7\n8\n")
    assert [row[1:3] for row in model.rows[:2]] == [[5, 7], [6, 8]]
    assert grid.selection.active == (0, 1)


def test_ctrl_enter_and_delete_reach_the_whole_selection_in_one_step(grid, model):
    press("Shift+Down", "Shift+Right")
    type_in("9")
    press("Ctrl+Return", "Del")
    assert model.writes == [{row: {1: value, 2: value} for row in (0, 1)} for value in (9, None)]


def test_fill_down_and_right(grid, model):
    press("Shift+Right", "Shift+Down", "Shift+Down", "Ctrl+D", "Ctrl+R")
    assert [row[1:4] for row in model.rows[:4]] == [[1, 1, 3], [1, 1, 0], [1, 1, 0], [0, 0, 0]]
    grid.move_to((3, 1))
    press("Ctrl+D")
    assert model.rows[3][1] == 1


def test_a_paste_tiles_the_selection(grid, model):
    press("Shift+Down", "Shift+Right", "Shift+Right", "Shift+Right")
    paste("8\t9\r\n")
    assert [row[1:6] for row in model.rows[:3]] == [[8, 9, 8, 9, 0], [8, 9, 8, 9, 0], [20, 0, 0, 0, 0]]
    assert len(model.writes) == 1


@pytest.mark.parametrize(("text", "reason"), [("1\t2\n", "2 columns wide"), ("1\n2\n", "2 rows high")])
def test_a_paste_that_does_not_fit_is_refused(grid, model, text, reason):
    press("Ctrl+End")
    paste(text)
    assert reason in refusal(grid)
    assert not model.writes


def test_cut_and_paste_moves_cells(grid, model):
    press("Shift+Right", "Ctrl+X")
    assert QApplication.clipboard().text() == "1\t2\r\n"
    assert not model.writes
    press("Right", "Ctrl+V")
    assert model.writes == [{0: {1: None, 2: 1, 3: 2}}]


def test_a_cut_moves_nothing_after_escape_or_another_copy(grid, model):
    press("Ctrl+X", "Esc", "Right", "Ctrl+V", "Ctrl+X", "Right")
    paste("9")
    assert model.rows[0][1:4] == [1, 1, 9]


def test_the_selection_is_summed_without_its_empty_cells(qtbot, grid):
    with qtbot.waitSignal(grid.summary_changed) as sent:
        press("Shift+End")
    assert sent.args == ["Average: 3.8    Count: 5    Sum: 19"]


def test_a_windows_shortcut_sees_what_was_typed_and_waits_for_a_refusal(grid, model):
    seen = []
    QShortcut(QKeySequence("Ctrl+S"), grid).activated.connect(lambda: seen.append(model.rows[0][1]))
    type_in("x")
    press("Ctrl+S")
    type_in("77")
    press("Ctrl+S")
    assert seen == [77]


def test_find_goes_from_match_to_match(grid):
    press("Ctrl+F")
    type_in("a5")
    assert grid.selection.active == (4, 0)
    press("Return")
    assert grid.selection.active == (49, 0)
    press("Ctrl+A")
    type_in("7")
    assert grid.selection.active == (0, 7)
    type_in("z")
    assert "not in the rows shown" in refusal(grid)
    press("Esc")
    assert grid.hasFocus()


def test_a_lot_moves_by_keyboard_only_where_the_model_allows(grid, model):
    press("Alt+Right")
    grid.move_to((0, 7))
    press("Alt+Left")
    assert model.drags == [(0, 7, 6)]
