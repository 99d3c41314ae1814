"""Importing in the window, and the workbook of inputs."""

from clspo_app.ui.importing.commands import export_inputs, import_file

__all__ = ["export_inputs", "import_file"]
