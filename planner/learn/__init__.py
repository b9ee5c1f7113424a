"""A terminal's figures, fitted to its finished calls and to its gate log.

`__init__.pyi` lists what the application may use. Each name loads on first use.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
