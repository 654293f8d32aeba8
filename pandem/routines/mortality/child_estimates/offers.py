"""The estimates of child mortality as other routines take them, and as they are compared."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms.families import FAMILY_NAMES
from pandem.language import Label, _
from pandem.methods.child_mortality import RELIABLE_X, ChildMortality
from pandem.report import Block, Dated, Offers
from pandem.routines import timeline
from pandem.routines.offers import ChildSurvival, LevelTrend, ModelLevel

YOUNG_MOTHERS = _("los hijos de madres de 15-19 años corren más riesgo que los demás")


def for_others(
    groups: Sequence[Label],
    dates: ArrayLike,
    result: ChildMortality,
    family: str,
    sex: str,
    biased: timeline.Biased = (),
) -> Iterator[Block]:
    yield Offers(lambda: [*_offers(result, family, sex), *_trend(dates, result, family, sex)])
    biased = [(result.x == 1, YOUNG_MOTHERS), *biased]
    yield Dated(lambda: [timeline.children(groups, dates, result.level.value, family, sex, biased)])


def _trend(dates: ArrayLike, result: ChildMortality, family: str, sex: str) -> Iterator[LevelTrend]:
    """Through the levels of q(2) and q(10), as in Manual X, IV.C.2."""
    ends = np.isin(result.x, (2, 10))
    when, levels = np.broadcast_to(dates, ends.shape)[ends], result.level.value[ends]
    if len(set(when)) == 2 and np.isfinite(when + levels).all():
        (late, early), (last, first) = when.round(2).tolist(), levels.round(3).tolist()
        label = _(
            "Nivel {first:.2f} en {early:.1f} y {last:.2f} en {late:.1f}, {family}",
            first=first,
            early=early,
            last=last,
            late=late,
            family=FAMILY_NAMES[family],
        )
        yield LevelTrend(label, (early, late), (first, last), family, sex)


def survival_offers(result: ChildMortality, name: Label, sex: str) -> Iterator[ChildSurvival]:
    """`name` is that of the family."""
    x, lx = result.x, 1 - result.qx
    past_infancy = ~np.isnan(lx) & (x > 1)
    reliable = past_infancy & np.isin(x, RELIABLE_X)
    if reliable.any():
        figures = zip(x[reliable], lx[reliable], strict=True)
        listed = ", ".join(f"l({age:g}) = {value:.4f}" for age, value in figures)
        label = _("{survivors}; {family}", survivors=listed, family=name)
        yield ChildSurvival(label, x[reliable], lx[reliable], sex)
    if (past_infancy & ~reliable).any():
        ages, values = x[past_infancy], lx[past_infancy]
        label = _(
            "De l({first:g}) = {highest:.4f} a l({last:g}) = {lowest:.4f}; {family}",
            first=ages[0],
            highest=values[0],
            last=ages[-1],
            lowest=values[-1],
            family=name,
        )
        yield ChildSurvival(label, ages, values, sex)


def _offers(result: ChildMortality, family: str, sex: str) -> Iterator[ChildSurvival | ModelLevel]:
    x, name = result.x, FAMILY_NAMES[family]
    yield from survival_offers(result, name, sex)
    reliable = ~np.isnan(result.qx) & np.isin(x, RELIABLE_X)
    # Leaving out a level that is off the scale would bias the mean.
    levels = result.level.value[reliable]
    if levels.size and not np.isnan(levels).any():
        label = _(
            "Nivel {level:.2f}, {family}: media de {sources}",
            level=float(levels.mean()),
            family=name,
            sources=", ".join(f"q({age:g})" for age in x[reliable]),
        )
        yield ModelLevel(label, float(levels.mean()), family, sex, "child")
