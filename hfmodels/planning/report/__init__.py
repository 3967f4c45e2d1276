"""The HTML reports: each is one file, which needs no network."""
