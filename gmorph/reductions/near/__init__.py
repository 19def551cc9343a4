"""Near reductions: maps that would be reductions but for a few exceptions."""
