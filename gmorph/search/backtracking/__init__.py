"""The search in plain Python that homomorphisms and roles share."""
