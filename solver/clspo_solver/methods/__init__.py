"""The ways to find a schedule or a bound."""
