"""Step 3: finding the tables on the sheets, and what each table and each of its columns is for."""
