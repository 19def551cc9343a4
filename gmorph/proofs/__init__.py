"""Certificates: an answer with its proof, and a checker that trusts none of the searches."""
