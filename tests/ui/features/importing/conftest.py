import pytest

from clspo_app.ui.features.importing import import_file
from spreadsheets import write_text


@pytest.fixture
def run(dialogs, tmp_path):
    """Import a file or a text. `act(dialog)` comes before the press on the button."""

    def run(document, file, act=lambda dialog: None, button="Import", name="export.csv"):
        def answer(dialog):
            act(dialog)
            dialogs.click(dialog, button)

        dialogs.answer(answer)
        return import_file(document, None, write_text(tmp_path / name, file) if isinstance(file, str) else file)

    return run
