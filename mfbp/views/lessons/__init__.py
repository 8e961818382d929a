"""The pictures, models and sentences of the Learn page, by topic."""
