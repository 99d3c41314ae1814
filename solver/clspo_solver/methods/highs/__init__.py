"""HiGHS in a child process, for any program that a method builds."""
