"""The plan as a mixed-integer program, solved by HiGHS in a child process."""
