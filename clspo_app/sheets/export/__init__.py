"""Workbooks and CSV files that the program writes."""
