"""Finding model files: in folders, archives and lists, and at BioModels."""
