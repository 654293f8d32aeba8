"""The steps that every dated estimate takes: its date, its model level, and what that implies."""

import numpy as np

from pandem.language import Text, _
from pandem.methods.arrays import Array
from pandem.methods.coale_demeny import Level
from pandem.report import Step, Term

LEVEL = "N.CD"
LEVEL_DECIMALS = 3  # one more than the listing's, or the next step could not be done by hand


def usual_row(ages: Array, age: int) -> int:
    """That of the group nearest to `age`."""
    return int(np.argmin(np.abs(ages - age)))


def date(survey_date: float, symbol: str, years_before: Array) -> Step:
    return Step(
        "reference_date",
        _("Año al que se refiere la estimación; T0 es el del estudio."),
        "T",
        f"{{T0}} - {{{symbol}}}",
        {"T0": Term(survey_date, 2), symbol: Term(years_before, 2)},
        Term(survey_date - years_before, 2),
        only=~np.isnan(years_before),
    )


def interpolated_level(level: Level, symbol: str) -> Step:
    """`symbol` is that of the probability of surviving which was estimated."""
    lower, upper = level.around(level.model)
    first, second = f"{symbol}[j]", f"{symbol}[j+1]"
    return Step(
        "level",
        _(
            "Nivel de Coale-Demeny: se interpola entre las tablas modelo de niveles j y j+1, "
            "cuyas {symbol} encierran a la estimada.",
            symbol=symbol,
        ),
        LEVEL,
        f"{{j}} + ({{{symbol}}} - {{{first}}}) / ({{{second}}} - {{{first}}})",
        {
            "j": Term(level.lower, 0),
            symbol: Term(level.observed, 5),
            first: Term(lower, 5),
            second: Term(upper, 5),
        },
        Term(level.value, LEVEL_DECIMALS),
        only=~np.isnan(level.observed),
    )


def read_at_level(
    key: str, text: Text, symbol: str, level: Level, by_level: Array, result: Term
) -> Step:
    lower, upper = level.around(by_level)
    first, second = f"{symbol}[j]", f"{symbol}[j+1]"
    return Step(
        key,
        text,
        symbol,
        f"{{{first}}} + ({{{LEVEL}}} - {{j}}) * ({{{second}}} - {{{first}}})",
        {
            first: Term(lower, result.decimals),
            second: Term(upper, result.decimals),
            LEVEL: Term(level.value, LEVEL_DECIMALS),
            "j": Term(level.lower, 0),
        },
        result,
        only=~np.isnan(level.value),
    )
