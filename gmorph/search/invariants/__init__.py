"""Numbers of one graph that no reduction can raise."""
