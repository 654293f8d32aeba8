"""Those of unknown age: left out with a warning, or prorated on request."""

from collections.abc import Sequence

import numpy as np

from pandem.forms.tables import Array
from pandem.importer.choices import Choices
from pandem.importer.remarks import Remarks
from pandem.importer.sheet import Indices
from pandem.importer.totals import figure
from pandem.language import Label, _


def with_unknown_ages(
    counts: Array,
    unknown: Array,
    labels: Sequence[Label],
    places: Indices,
    choices: Choices,
    remarks: Remarks,
) -> Array:
    """`counts` has shape (columns, areas, ages), and `unknown` (columns, areas)."""
    if not unknown.any():
        return counts
    known = np.nansum(counts, axis=-1)
    shares = unknown / np.where(known > 0, known, np.inf)
    how = choices.how("prorate")
    message = _("Quedan fuera los de edad ignorada: {amounts}. Se prorratean con {how}.", how=how)
    if choices.prorate:
        message = _("Se prorratearon los de edad ignorada: {amounts}.")
    tell = remarks.note if choices.prorate else remarks.warn
    for area in np.flatnonzero(unknown.any(axis=0)).tolist():
        amounts = "; ".join(
            f"{label} {figure(amount)} ({share / (1 + share):.1%})"
            for label, amount, share in zip(labels, unknown[:, area], shares[:, area], strict=True)
            if amount
        )
        tell("unknown-age", message.fill(amounts=amounts), [int(places[area])])
    return counts * (1 + shares[..., None]) if choices.prorate else counts
