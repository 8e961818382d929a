"""The operations on named networks: what the library, the command line and the app call."""
