"""Which vertices of two models the arcs say are the same."""
