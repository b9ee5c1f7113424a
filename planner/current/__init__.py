"""The current plan: the one that the terminal's own file states.

`__init__.pyi` lists what the application may use. Each name loads on first use, since some need
Numba.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
