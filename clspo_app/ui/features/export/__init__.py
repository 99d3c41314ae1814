"""Handing the schedule on: to Excel, to an ERP, to a printer or as a PDF."""

from clspo_app.ui.features.export.commands import export_pdf, export_schedule, print_schedule

__all__ = ["export_pdf", "export_schedule", "print_schedule"]
