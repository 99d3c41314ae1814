"""Step 4: from a table's rows to the plan's inputs, still by date."""
