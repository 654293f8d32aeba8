"""What a routine takes: its fields, their data, and findings about them."""

from pandem.forms.ages import Ages, FixedAges, OpenAges, SomeAges, five_year_labels
from pandem.forms.ask import Ask
from pandem.forms.checks import check_cells, check_fields, few_cases, require, unused
from pandem.forms.data import Data, Form
from pandem.forms.findings import Finding, Notice, diagnose, note, notices, refuse, warn
from pandem.forms.options import Choice, Number, Numbers, Option
from pandem.forms.sheet import Margin, Sheet, Strip, plain_sheet
from pandem.forms.tables import Count, Figure, Key, Proportion, Series, Table

__all__ = [
    "Ages",
    "Ask",
    "Choice",
    "Count",
    "Data",
    "Figure",
    "Finding",
    "FixedAges",
    "Form",
    "Key",
    "Margin",
    "Notice",
    "Number",
    "Numbers",
    "OpenAges",
    "Option",
    "Proportion",
    "Series",
    "Sheet",
    "SomeAges",
    "Strip",
    "Table",
    "check_cells",
    "check_fields",
    "diagnose",
    "few_cases",
    "five_year_labels",
    "note",
    "notices",
    "plain_sheet",
    "refuse",
    "require",
    "unused",
    "warn",
]
