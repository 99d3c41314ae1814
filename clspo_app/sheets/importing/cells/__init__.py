"""Step 2: what a single cell says: a word, a number, a unit or a period."""
