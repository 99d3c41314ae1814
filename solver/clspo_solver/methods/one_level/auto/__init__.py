"""How `auto` shares its time between prices, annealing and HiGHS."""
