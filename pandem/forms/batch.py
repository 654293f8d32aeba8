"""The data of many areas, in groups that can each be computed at once."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pandem.forms.data import Data
from pandem.forms.findings import Finding
from pandem.language import Problem


class Group(NamedTuple):
    """Areas that share their ages and options. `findings` are those of reading their table."""

    data: Data
    areas: NDArray[np.signedinteger[Any]]
    findings: Sequence[Finding] = ()


class Batch(NamedTuple):
    """Each area has a name, with a label for each column of `by`; and a group, or a problem.

    If it `has_total`, the last area is the sum of the others.
    """

    by: Sequence[str]
    names: Sequence[tuple[str, ...]]
    groups: Sequence[Group]
    problems: Mapping[int, Problem]
    has_total: bool = False

    @classmethod
    def of_one(cls, data: Data) -> "Batch":
        return cls((), [()], [Group(data, np.array([0]))], {})
