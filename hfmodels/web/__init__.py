"""The local server: the book with its parameters as forms, and a page for the user's own files."""
