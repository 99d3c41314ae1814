"""Annealing over setups, in which a linear program gives the amounts (Kuik et al. 1993).

It is for plants with several full lines, which only a linear program fills well. The program's columns are *routes*:
when, and by which way, each part of one period's demand is made (Dantzig and Wolfe 1960).
"""
