"""Deciding many easy pairs in one call, with no Python between them."""
