"""The one way to run a solve, a cure or a scenario: the process, the cores, stopping, progress and errors."""
