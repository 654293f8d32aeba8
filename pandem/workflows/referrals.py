"""One routine's data, taken to another that its diagnosis names."""

from contextlib import suppress
from typing import Any

import numpy as np

from pandem.catalog import BY_ID
from pandem.forms import Data
from pandem.forms.document import from_document, to_document
from pandem.forms.findings import Area
from pandem.language import Problem
from pandem.report import Outcome, Referral


def referrals_in(listing: Outcome, area: Area = ()) -> list[Referral]:
    own = (item for item in listing.items if isinstance(item, Referral))
    holding = (item for item in own if np.broadcast_to(item.mask, listing.data.areas)[area])
    return list({item.routine: item for item in holding}.values())


def of_one_area(data: Data, area: Area, name: str) -> Data:
    """A referral's changes are those of one population, so an area is computed again alone."""
    own = data.copy()
    own.areas, own.title = (), (data.title[0], name)
    for table in data.form.tables:
        for figure in filter(data.has, table.every_figure):
            own.tables[table.key][figure.key] = np.array(data[figure][area])
    return own


def carried(data: Data, referral: Referral) -> Data:
    """What the other routine does not admit is left for its conversation to ask."""
    form, old = BY_ID[referral.routine].load().form, to_document(data)
    with np.errstate(all="ignore"):
        given: dict[str, Any] = {**old["options"], **old["tables"], **referral.changes()}
    new = Data(form)
    new.title = data.title
    for option in form.options:
        if given.get(option.key) is not None:
            with suppress(Problem):
                value: Any = option.stored(given[option.key])
                new.set(option, None if value is None or option.fault(value) else value)
    for table in form.tables:
        if isinstance(columns := given.get(table.key), dict):
            keys = {key.key for key in table.keys_among(columns)}
            keys |= {figure.key for figure in table.figures(columns)}
            own = {key: np.asarray(columns[key]).tolist() for key in columns if key in keys}
            with suppress(Problem):
                new.tables |= from_document({"tables": {table.key: own}}, form).tables
    return new
