"""Keeping studies in the visitor's browser."""
