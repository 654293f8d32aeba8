"""The public Python interface, which `pandem` itself exports."""

from pandem.api.dataset import Dataset, load
from pandem.api.results import DataError, Message, Result, Results
from pandem.api.tables import read, run, run_areas

__all__ = [
    "DataError",
    "Dataset",
    "Message",
    "Result",
    "Results",
    "load",
    "read",
    "run",
    "run_areas",
]
