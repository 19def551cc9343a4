"""What every stage of a run shares: its settings, folders, lock, clock and messages."""
