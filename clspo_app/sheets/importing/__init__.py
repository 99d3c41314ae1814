"""Importing the files that plants have, for the window and the command line alike.

A file becomes sheets of cells (files/), then tables (layout) whose columns have roles (columns, meaning), then dated
facts (rows, reading, ledger), and these go into the plan (combining, by_period, merging).
"""

from clspo_app.sheets.importing.options import Options, Question
from clspo_app.sheets.importing.preview import Preview, Source, open_source, preview_import

__all__ = ["Options", "Preview", "Question", "Source", "open_source", "preview_import"]
