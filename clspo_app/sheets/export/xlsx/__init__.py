"""Tables written as an Excel file."""
