"""Pictures: of a graph, a reduction, the hierarchy and the distances."""
