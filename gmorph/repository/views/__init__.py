"""The parts of `Results`, each of which builds on the one before: folder, models, answers."""
