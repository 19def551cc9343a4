"""Complete search: the tree, and a file for each pruning rule."""
