"""The figures of any plan: its cycles, its unavailability and its cost, all over arrays."""
