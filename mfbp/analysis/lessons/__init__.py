"""Slow, plain algorithms whose steps can be shown, a module a lesson. Only links fail here."""
