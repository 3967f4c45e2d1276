"""From the files that an engineer brings to decisions, and reports of them."""
