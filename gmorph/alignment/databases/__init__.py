"""Database entries, whichever way a model spells them."""
