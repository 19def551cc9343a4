"""What differs between two aligned models, in a modeller's words."""
