"""What the routines that compare an age distribution with stable ones have in common."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Choice, Data, Finding, OpenGroups, few_cases, refuse
from pandem.forms.ages import FROM_0, WITH_INFANTS
from pandem.forms.findings import Place
from pandem.language import _
from pandem.methods.arrays import Array
from pandem.methods.model_tables import Model
from pandem.routines.options import FAMILY, SEX_NAMES

# At this size chance alone moves the proportion under 15 by 0.007, about one level of mortality.
FEWEST_PERSONS = 5000
SOURCE = _("Manual X, cap. VII; umbral propio")

AGE = OpenGroups([FROM_0, WITH_INFANTS], youngest_open=10)
SEX = Choice("sex", _("Sexo de la tabla modelo"), SEX_NAMES)


def model_of(data: Data) -> Model:
    return Model(data[FAMILY], data[SEX])


def check_persons(persons: Array, at: Place, fewest: int = FEWEST_PERSONS) -> Iterator[Finding]:
    total = persons.sum(-1)
    yield refuse(total == 0, "no-people", _("No hay población."), at=at)
    are_shares = ((abs(total - 1) < 0.01) | (abs(total - 100) < 1)) & (persons % 1 > 0).any(-1)
    yield few_cases(np.where(are_shares, np.inf, total), _("personas"), fewest)
