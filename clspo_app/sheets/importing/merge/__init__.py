"""Step 5: putting the inputs of all tables into the plan's periods and records."""
