"""A census evaluated in one step: every method that a folder's data allow, in one report."""

from pandem.workflows.evaluation.evaluation import Evaluation, evaluate
from pandem.workflows.evaluation.reading import Files, Folder
from pandem.workflows.evaluation.settings import FORM, settings_of

__all__ = ["FORM", "Evaluation", "Files", "Folder", "evaluate", "settings_of"]
