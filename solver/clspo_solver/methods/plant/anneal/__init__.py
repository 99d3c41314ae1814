"""Simulated annealing over the lots of a whole plant, and over their order."""
