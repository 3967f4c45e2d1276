"""The searches for the best plan. They know the model only through `assess`."""
