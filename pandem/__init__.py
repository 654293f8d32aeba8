"""Demographic estimation from imperfect data. Only what `__all__` names is public."""

from pandem.version import VERSION

__version__ = VERSION
__all__ = ["__version__"]
