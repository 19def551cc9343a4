"""Local search for a large common reduction."""
