"""The method, the time and the cores of a solve."""
