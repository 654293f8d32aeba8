"""What a routine takes: its fields, their data, and findings about them."""

from pandem.forms.ages import (
    Ages,
    FixedAges,
    Groups,
    OpenAges,
    OpenGroups,
    SomeAges,
    five_year_labels,
)
from pandem.forms.ask import Ask
from pandem.forms.book import Grids
from pandem.forms.checks import check_cells, check_fields, few_cases, in_rows, require, unused
from pandem.forms.data import Data, Form
from pandem.forms.feeds import Feed, Taken
from pandem.forms.findings import Finding, Notice, diagnose, note, notices, refuse, warn
from pandem.forms.options import Choice, Flag, Number, Numbers, Option
from pandem.forms.origins import ANY_BIRTHS, Origin
from pandem.forms.sheet import Margin, Sheet, Strip, plain_sheet
from pandem.forms.tables import (
    Balance,
    Count,
    Figure,
    Key,
    LongTable,
    Points,
    Proportion,
    Series,
    Signed,
    Table,
    twice,
)

__all__ = [
    "ANY_BIRTHS",
    "Ages",
    "Ask",
    "Balance",
    "Choice",
    "Count",
    "Data",
    "Feed",
    "Figure",
    "Finding",
    "FixedAges",
    "Flag",
    "Form",
    "Grids",
    "Groups",
    "Key",
    "LongTable",
    "Margin",
    "Notice",
    "Number",
    "Numbers",
    "OpenAges",
    "OpenGroups",
    "Option",
    "Origin",
    "Points",
    "Proportion",
    "Series",
    "Sheet",
    "Signed",
    "SomeAges",
    "Strip",
    "Table",
    "Taken",
    "check_cells",
    "check_fields",
    "diagnose",
    "few_cases",
    "five_year_labels",
    "in_rows",
    "note",
    "notices",
    "plain_sheet",
    "refuse",
    "require",
    "twice",
    "unused",
    "warn",
]
