"""The append-only store of all that was costly to find."""
