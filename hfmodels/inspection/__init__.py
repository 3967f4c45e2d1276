"""One hidden function: its unavailability, its cost, and the best times to inspect it."""
