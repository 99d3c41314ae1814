"""The main window: its commands, tabs and files. It wires the features together."""
