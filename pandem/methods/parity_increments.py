"""Rates by age from the parities of one cohort, real or hypothetical. Manual X, chapter II, C."""

from dataclasses import dataclass

import numpy as np

from pandem.methods.arrays import Array

# Of P(i), P(i+1), P(i+2) and the cumulated fertility of the group before.
UP_TO_39 = (0.9283, 0.4547, -0.0585, -0.3245)
# Of P(4) to P(7) and the cumulated fertility of group 4.
AT_40_44 = (0.0209, -0.5574, 1.0478, 0.2869, 0.2018)
AT_45_49 = 1.007


@dataclass(frozen=True)
class Schedule:
    """`cumulated` is fertility up to the end of each group."""

    cumulated: Array
    rate: Array

    @property
    def total(self) -> Array:
        return self.cumulated[..., -1]


def schedule_of(parity: Array) -> Schedule:
    """`parity` is of the groups 15-19 to 45-49, shape (..., 7)."""
    cumulated = np.empty_like(parity)
    before = np.zeros(parity.shape[:-1])
    for row in range(5):
        before = (parity[..., row : row + 3] * UP_TO_39[:3]).sum(-1) + UP_TO_39[3] * before
        cumulated[..., row] = before
    cumulated[..., 5] = (parity[..., 3:] * AT_40_44[:4]).sum(-1) + AT_40_44[4] * cumulated[..., 3]
    cumulated[..., 6] = AT_45_49 * parity[..., 6]
    return Schedule(cumulated, np.diff(cumulated, prepend=0) / 5)
