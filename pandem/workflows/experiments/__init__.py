"""The laboratory as a user meets it: listings of estimates beside the truth, and data files."""

from pandem.workflows.experiments.chance import many_draws
from pandem.workflows.experiments.classroom import whole_class
from pandem.workflows.experiments.files import USUAL_NAME, parse_prefix, store_files
from pandem.workflows.experiments.methods import OF_1986, ROUTINES
from pandem.workflows.experiments.one_country import one_country
from pandem.workflows.experiments.setup import DRAWS, NAME, SEED, STUDENTS, Setup, any_seed
from pandem.workflows.experiments.varying import before_and_after

__all__ = [
    "DRAWS",
    "NAME",
    "OF_1986",
    "ROUTINES",
    "SEED",
    "STUDENTS",
    "USUAL_NAME",
    "Setup",
    "any_seed",
    "before_and_after",
    "many_draws",
    "one_country",
    "parse_prefix",
    "store_files",
    "whole_class",
]
