"""The compiled searches of the `auto` method."""
