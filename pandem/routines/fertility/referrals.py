"""The routines to try when one census's births and parities do not suit the P/F method."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import Array, Mask, following, previous
from pandem.report import Referral
from pandem.routines.fertility.teaching import MANUAL_X

NOTABLE_DIP = 0.05


def to_two_censuses(data: Data, ratios_rise: Mask) -> Iterator[Finding | Referral]:
    def as_second_census() -> dict[str, object]:
        columns = data.tables["fertility"].items()
        return {
            "fertility": {key if key == "age" else f"{key}_2": own for key, own in columns},
            "population_2": data.options.get("population"),
            "factor": None,
        }

    message = _(
        "Con otro censo de 5 o 10 años antes, «P/F entre dos censos» (menú 3, 2, 1) no supone "
        "una fecundidad constante. F6 abre esa rutina con este censo como el segundo."
    )
    yield diagnose(ratios_rise, "try-pf-intersurvey", message, MANUAL_X)
    yield Referral(ratios_rise, "pf-intersurvey", as_second_census)


def to_gompertz(rates: Array, ratios_rise: Mask) -> Iterator[Finding | Referral]:
    """Each rate of a smooth curve is above the geometric mean of its neighbours.

    The last two groups have too few births to tell.
    """
    dips = rates < (1 - NOTABLE_DIP) * np.sqrt(previous(rates) * following(rates))
    helps = dips[..., :-2].any(-1) & ~ratios_rise
    message = _(
        "Las tasas por edad tienen un hundimiento, y P/F lo conserva. Si no es real, «Fecundidad "
        "por el modelo de Gompertz» (menú 5, 7) da una curva lisa; F6 abre esa rutina con estos "
        "datos."
    )
    source = _("método de Moultrie y otros, 2013; regla propia")
    yield diagnose(helps, "try-relational-gompertz", message, source)
    yield Referral(helps, "relational-gompertz")
