"""Importing the files that plants have, for the window and the command line alike.

The folders are the steps, in order: files/, cells/, recognise/, read/, merge/. `preview` runs them, and `report` puts
the outcome in words.
"""

from clspo_app.sheets.importing.options import Options, Question
from clspo_app.sheets.importing.preview import Preview, Source, open_source, preview_import

__all__ = ["Options", "Preview", "Question", "Source", "open_source", "preview_import"]
