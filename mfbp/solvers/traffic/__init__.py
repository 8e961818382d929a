"""Routing a whole demand matrix."""
