"""The near reductions between a run's relatives."""
