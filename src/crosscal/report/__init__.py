"""Figures, tables and HTML: results in, no statistics."""
