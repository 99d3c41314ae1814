"""The subcommands of `clspo`. Each module has `add_arguments(parser)` and `run(arguments) -> int`."""
