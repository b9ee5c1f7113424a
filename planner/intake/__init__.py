"""Files in: bytes -> table -> columns -> calls, and the terminal file.

`__init__.pyi` lists what the application may use. Each name loads on first use, so that reading a
schedule does not wait for the readers of tides and ships.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
