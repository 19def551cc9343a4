"""The stage that improves the mappings and ranks the reductions."""
