"""Controls that know nothing of plans: the grid, charts, tiles and lists."""
