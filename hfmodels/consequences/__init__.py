"""What a failure leads to, and what that costs (Ahmadi 2007)."""
