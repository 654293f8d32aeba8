"""The doubts about an estimate of completeness, whichever method gave it."""

from pandem.forms import Finding, diagnose, warn
from pandem.language import _
from pandem.methods.arrays import Array, Mask

PLAUSIBLE_COMPLETENESS = (0.6, 1.2)
NO_LINE = _("Los puntos no siguen una recta creciente: estos datos no se prestan al método.")
PLAUSIBLE_GROWTH = (-0.005, 0.04)
SOURCE = _("Manual X, cap. V; umbral propio")


def implausible_completeness(completeness: Array) -> Finding:
    least, most = PLAUSIBLE_COMPLETENESS
    message = _(
        "La cobertura que da la recta, {completeness:.2f}, no está entre {least} y {most}: "
        "estos datos apenas se prestan al método.",
        least=least,
        most=most,
    )
    odd = (completeness < least) | (completeness > most)
    return warn(odd, "implausible-completeness", message, completeness=completeness)


def is_odd_growth(rate: Array) -> Mask:
    return (rate < PLAUSIBLE_GROWTH[0]) | (rate > PLAUSIBLE_GROWTH[1])


def census_less_complete(completeness: Array) -> Finding:
    message = _("Una cobertura mayor que 1 suele indicar que el censo omite más que el registro.")
    return diagnose(completeness > 1.05, "census-less-complete", message, SOURCE)
