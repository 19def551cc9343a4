"""Which species and reactions of two models are the same, and what differs."""
