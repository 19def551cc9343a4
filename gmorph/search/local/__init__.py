"""Local search, which finds most reductions and proves nothing."""
