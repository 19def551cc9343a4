"""Reductions between two named graphs: finding, constraining and ranking them."""
