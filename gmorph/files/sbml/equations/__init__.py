"""Reactions inferred from rate rules."""
