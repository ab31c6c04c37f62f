"""Readers and writers of files. docs/reference/formats.md describes what they hold.

`__init__.pyi` lists what this folder exports. Each name is loaded when it is first used, since most programs need few
formats, and drawing takes long to load.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
