"""The columns and rows that state each rule."""
