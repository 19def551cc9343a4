"""From files to reaction graphs, and back."""
