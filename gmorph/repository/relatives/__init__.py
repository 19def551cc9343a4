"""The stage that finds each model's relatives and family."""
