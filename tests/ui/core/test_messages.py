from PySide6.QtGui import QTextDocumentFragment

from clspo_app.ui.core.messages import plain_label, plain_tooltip

MARKUP = "<b>Vat</b> &amp; <img src=x>"


def test_a_label_takes_the_room_of_all_its_characters(qtbot):
    label = plain_label(MARKUP)
    qtbot.addWidget(label)
    label.ensurePolished()
    assert label.sizeHint().width() >= label.fontMetrics().horizontalAdvance(MARKUP) - 1


def test_a_tooltip_reads_as_it_was_typed():
    assert QTextDocumentFragment.fromHtml(plain_tooltip(MARKUP)).toPlainText() == MARKUP
