"""How surprising a reduction is, by trials on rewired sources."""
