"""Searches for a map between two graphs. Nothing here knows of SBML, files or Snakemake."""
