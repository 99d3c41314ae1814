"""Up to which `program_size` HiGHS is worth a core."""

PROVABLE_SIZE = 600
"""It may prove the whole plan within seconds."""
PROVABLE_SERVICE_SIZE = 1200
"""It may prove the least lateness and shortfall."""
RELAXABLE_SIZE = 10_000
"""It solves the whole plan's linear program within seconds."""
POLISHABLE_SIZE = 40_000
"""It finds the best amounts for a schedule's setups in a fraction of a second."""
TABULABLE_SIZE = 20_000_000
"""Its tables of changeovers, which the prices and the routes use too, stay within some hundred megabytes."""
