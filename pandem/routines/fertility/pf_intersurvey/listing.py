"""The listing of the P/F method between two censuses."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, warn
from pandem.language import _
from pandem.methods.arrays import sum_from
from pandem.methods.fertility import FERTILE_AGES
from pandem.report import (
    Block,
    Charts,
    Column,
    Gap,
    Results,
    Steps,
    Value,
    ages_column,
)
from pandem.routines.fertility import current_fertility as current
from pandem.routines.fertility import factor, two_censuses
from pandem.routines.fertility.current_fertility import GROUPS, SOURCE
from pandem.routines.fertility.offers import rate_offers
from pandem.routines.fertility.pf_intersurvey import teaching
from pandem.routines.fertility.pf_intersurvey.calculation import (
    AVERAGED,
    BIRTHS,
    RATE,
    Intersurvey,
    has_births,
)

# One end has twice the fertility of the other.
_UNLIKE_ENDS = 1


def report(data: Data, result: Intersurvey) -> Iterator[Block | Finding]:
    adjustment = result.adjustment
    yield from _doubts(data, result)
    yield current.heading(data, _("MÉTODO P/F PARA UNA COHORTE HIPOTÉTICA"))
    yield two_censuses.basic_data(data, BIRTHS if has_births(data) else ())
    yield _period(data, result)
    yield from _estimates(data, result)
    yield Steps(GROUPS, lambda: teaching.steps(data, result), 2)
    yield Charts(lambda: teaching.charts(data, result))
    yield from teaching.diagnosis(data, result)
    unshifted = result.comparison.rate if data[SOURCE] == "census" else None
    yield rate_offers(adjustment.adjusted, two_censuses.mid_period(data)[0], unshifted)
    in_the_factor = sum_from(result.factor.weights) > 0
    falls = ((result.chain.change < 0) & in_the_factor).any(-1)
    yield two_censuses.period_total(data, adjustment.adjusted_total, [(falls, two_censuses.FALLS)])


def _doubts(data: Data, result: Intersurvey) -> Iterator[Finding]:
    yield from current.check_factor(result.factor.value, AVERAGED)
    yield two_censuses.falling_cohort(result.chain.change)
    yield from factor.uneven_ratios(result.factor)
    yield current.implausible_total(result.adjustment.adjusted_total)
    yield current.implausible_birth_rate(result.adjustment.birth_rate, two_censuses.POPULATIONS[1])
    yield current.negative_rate(result.adjustment, RATE if data.has(RATE) else BIRTHS[1])
    if not data.has(RATE):
        first, second = (5 * rate.sum(-1) for rate in result.end_rates)
        message = _(
            "Los nacimientos dan una fecundidad total de {first:.2f} en el primer censo y de "
            "{second:.2f} en el segundo. Revise que sean los de un año, y de esas mismas mujeres."
        )
        unlike = factor.spread(np.stack([first, second], -1)) > _UNLIKE_ENDS
        yield warn(unlike, "unlike-ends", message, first=first, second=second)


def _period(data: Data, result: Intersurvey) -> Results:
    columns = [ages_column(FERTILE_AGES), *two_censuses.increment_columns(data, result.chain)]
    if has_births(data):
        gaps = [Gap(True, _("faltan los nacimientos."))]
        columns += [
            Column(f"fertility_rate_{n}", _("TASA FEC.\nCENSO {n}", n=n), rate, gaps=gaps)
            for n, rate in enumerate(result.end_rates, 1)
        ]
    return Results("estimates", _("EDAD"), GROUPS, columns)


def _estimates(data: Data, result: Intersurvey) -> Iterator[Block]:
    comparison, adjustment = result.comparison, result.adjustment
    census = data[SOURCE] == "census"
    columns = [
        two_censuses.cohort_column(result.chain),
        Column("fertility_rate", _("TASA FEC.\nf(i)"), comparison.rate),
        Column("cumulated_fertility", _("FEC.ACUM.\nFA(i)"), comparison.cumulated),
        Column("equivalent_parity", _("PARIDEZ\nEST. F(i)"), comparison.equivalent),
        current.ratio_column(_("RAZÓN\nP/F"), comparison),
        Column("conventional_rate", _("TASA\n5fx"), adjustment.conventional, shown=census),
        Column("adjusted_rate", _("TASA FEC.\nCORREGIDA"), adjustment.adjusted),
    ]
    totals = current.total_fertility(adjustment, ["fertility_rate"])
    yield Results("estimates", _("EDAD"), GROUPS, columns, below=[totals])
    yield factor.value(result.factor)
    completeness, label = 1 / adjustment.factor, _("Cobertura de los nacimientos")
    yield Value("completeness", label, completeness, place="edge")
    known = two_censuses.has_populations(data)
    birth_rate = _("Tasa bruta de natalidad corregida")
    yield Value("birth_rate", birth_rate, adjustment.birth_rate, place="edge", shown=known)
    yield from current.headlines(adjustment)
