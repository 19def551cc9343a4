"""Reading SBML into a graph, and writing a graph as SBML."""
