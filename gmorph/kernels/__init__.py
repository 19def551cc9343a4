"""What all compiled code shares: the decorators and their cache, bit sets, random numbers."""
