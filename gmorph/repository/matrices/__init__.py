"""Matrices over all pairs: their codes, their rows of bits, and their files."""
