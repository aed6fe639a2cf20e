"""Runs the tests over an archive and gathers the result tables."""
