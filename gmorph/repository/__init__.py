"""All pairs of a repository: planning, storing, inferring and tabulating."""
