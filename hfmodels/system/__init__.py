"""Systems of parts: their structure, the importance of each part, and replacement plans."""
