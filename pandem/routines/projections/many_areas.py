"""What the minor areas and the two-way table say alike of their areas, which may be thousands."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import Figure, Finding, warn
from pandem.forms.checks import FEWEST_CASES
from pandem.language import _, plain
from pandem.methods.arrays import Array
from pandem.report import Trace

MOST_TRACES = 6


def telling_traces(names: Sequence[str], x: ArrayLike, y: Array, rank: Array) -> list[Trace]:
    """`y` by area and point. Of many areas, only the highest, middle and lowest in `rank`."""
    if len(names) <= MOST_TRACES:
        return [
            Trace(plain(name)[:24], x, y[..., n, :], letter=chr(ord("A") + n))
            for n, name in enumerate(names)
        ]
    order = np.argsort(rank, axis=-1)[..., None]
    places = {_("la más alta"): -1, _("la del medio"): len(names) // 2, _("la más baja"): 0}
    return [
        Trace(label, x, np.take_along_axis(y, order[..., [place], :], axis=-2)[..., 0, :])
        for label, place in places.items()
    ]


def tiny_areas(is_tiny: ArrayLike, at: Figure) -> Finding:
    """`is_tiny` is by the rows of that column."""
    message = _(
        "Área pequeña: con menos de {fewest} personas, el azar pesa mucho en el resultado. "
        "Conviene juntarla con otras.",
        fewest=FEWEST_CASES,
    )
    return warn(is_tiny, "small-area", message, at=at)
