"""Choosing, among the mappings of a pair, one that makes biological sense."""
