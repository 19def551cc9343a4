"""The graph methods beside reduction: homomorphisms, roles, codes, degree sequences."""
