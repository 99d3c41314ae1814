"""Spreadsheets in and out, without Qt."""
