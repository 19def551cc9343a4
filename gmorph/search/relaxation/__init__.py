"""A linear relaxation, which refutes pairs and branches that no local count can."""
