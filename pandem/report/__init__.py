"""A result as blocks, and the formats that draw them. Import a format only to use it."""

from pandem.report.blocks import (
    Block,
    Column,
    Gap,
    Heading,
    Headline,
    Line,
    NewSheet,
    Remark,
    Results,
    Section,
    Value,
    ages_column,
)
from pandem.report.outcome import Outcome

__all__ = [
    "Block",
    "Column",
    "Gap",
    "Heading",
    "Headline",
    "Line",
    "NewSheet",
    "Outcome",
    "Remark",
    "Results",
    "Section",
    "Value",
    "ages_column",
]
