"""The searches that general solvers carry out."""
