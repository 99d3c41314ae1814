"""The methods that know every rule of a whole plant."""
