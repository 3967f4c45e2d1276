"""From field records to a failure process, with what the records cannot tell."""
