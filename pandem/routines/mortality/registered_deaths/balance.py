"""The growth balance's line, as the routine of 1986 and that of Manual X both fit and list it."""

from collections.abc import Iterator
from typing import NamedTuple

from pandem.forms import Choice
from pandem.language import _, as_typed
from pandem.methods.arrays import Array, Mask
from pandem.methods.growth_balance import GrowthBalance
from pandem.report import Block, Headline, Remark, Value
from pandem.routines.offers import GrowthRate

FLAT = _("la recta no tiene pendiente positiva.")
FIT = Choice(
    "fit",
    _("Ajuste de la recta"),
    {
        "robust": _("medias de grupo ponderadas"),
        "group-means": _("medias de grupo"),
        "least-squares": _("mínimos cuadrados"),
    },
    extra=True,
)


class Fit(NamedTuple):
    """The groups' `ages`, those whose points are `fitted`, and a key of `lines.FITS`."""

    ages: Array
    fitted: Mask
    method: str


def fit_remark(fit: Fit) -> Remark:
    ages = ", ".join(map(as_typed, fit.ages[fit.fitted]))
    text = _("Recta por {fit}, con las edades {ages}:", fit=FIT.values[fit.method], ages=ages)
    return Remark(text, added=True)


def range_values(low: Array, high: Array) -> Iterator[Block]:
    label = _("Cobertura con otros ajustes y edades: mínima =")
    yield Value("completeness_low", label, low, 2, if_missing=FLAT, added=True)
    label = _("máxima =")
    yield Value("completeness_high", label, high, 2, "beside", if_missing=FLAT, added=True)
    yield Headline("completeness_low", _("Cobertura mínima"), low, 2)
    yield Headline("completeness_high", _("Cobertura máxima"), high, 2)
    yield Remark(_("La recta supone una población estable y sin migración."), added=True)


def growth_offer(result: GrowthBalance) -> GrowthRate:
    rate = float(result.growth_rate)
    return GrowthRate(_("Crecimiento de {rate:.4f}, por la recta de Brass", rate=rate), rate)
