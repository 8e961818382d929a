"""Arrays in, arrays out. Nothing here knows names, files or the user interface."""
