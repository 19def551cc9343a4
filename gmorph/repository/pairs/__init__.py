"""The stage that decides every ordered pair."""
