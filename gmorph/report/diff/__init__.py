"""Showing what differs between two models: as text, as JSON and as a page."""
