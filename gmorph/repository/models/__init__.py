"""The stage that reads the models and groups the isomorphic ones."""
