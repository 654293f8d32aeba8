"""Demographic estimation from imperfect data. Only what `__all__` names is public.

docs/python.md describes it, with examples.
"""

from typing import TYPE_CHECKING

from pandem.version import VERSION

if TYPE_CHECKING:
    from pandem.api import DataError, Dataset, Message, Result, Results, load, read, run, run_areas

__version__ = VERSION
__all__ = [
    "DataError",
    "Dataset",
    "Message",
    "Result",
    "Results",
    "__version__",
    "load",
    "read",
    "run",
    "run_areas",
]


def __getattr__(name: str) -> object:
    """On first use, since the program's first screen must not wait for numpy."""
    if name not in __all__:
        raise AttributeError(f"module 'pandem' has no attribute {name!r}")
    from importlib import import_module

    return getattr(import_module("pandem.api"), name)


def __dir__() -> list[str]:
    return __all__
