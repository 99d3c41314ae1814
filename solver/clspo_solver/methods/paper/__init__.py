"""The two-stage heuristic of Iris and Yenisey (2011)."""
