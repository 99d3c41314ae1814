"""What every method runs on: settings, the clock, the best schedule, threads, child processes and compiling."""
