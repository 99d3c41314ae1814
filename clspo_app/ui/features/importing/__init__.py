"""Importing in the window, and the workbook of inputs."""

from clspo_app.ui.features.importing.commands import ask_spreadsheets, export_inputs, import_file, refresh_sources

__all__ = ["ask_spreadsheets", "export_inputs", "import_file", "refresh_sources"]
