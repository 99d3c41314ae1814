"""The engine for items that take no components, have one way each, and run in any order."""
