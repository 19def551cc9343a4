"""How alike two vertices are by id, name, annotation and compartment."""
