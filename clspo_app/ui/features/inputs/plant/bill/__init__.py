"""The bill of material, as a tree that is edited in place."""
