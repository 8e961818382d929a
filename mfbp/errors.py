"""Every exception that mfbp raises on purpose."""


class MfbpError(Exception):
    """The root of all mfbp errors. Its message is written for the user."""


class InputError(MfbpError, ValueError):
    """A file, a network or an argument that cannot be used as it is."""


class SolverError(MfbpError):
    """A solver broke down, or gave an answer that failed the independent check."""
