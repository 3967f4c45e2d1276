"""The searches for the best plan. Each judges its candidates by `assess`."""
