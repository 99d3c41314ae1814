"""A proved bound for a plant of any size, by Lagrangian relaxation on echelon stock. It holds under every rule."""
