"""The cheapest failures that push a network's flow down to a target, with proof.

The names in `__all__` are the whole public surface; docs/library.md describes them. Each is loaded
when it is first used, so that a command pays only for the libraries that it needs.
"""

import lazy_loader

__version__ = "1.1.0"

# The names are listed once, in __init__.pyi, which type checkers read too.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
