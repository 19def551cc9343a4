"""What can be said of graphs without searching for a map: arrays, codes, checks."""
