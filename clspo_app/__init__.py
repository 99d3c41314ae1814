"""The planner's program: plan files, spreadsheets, the window and the command line."""
