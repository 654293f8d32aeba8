"""The listing of reverse survival."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, warn
from pandem.language import _
from pandem.methods.arrays import Array
from pandem.methods.reverse_survival import Births, Overlap
from pandem.report import (
    Block,
    Charts,
    Column,
    Dated,
    Estimates,
    Gap,
    Heading,
    Headline,
    Offers,
    Results,
    Section,
    Steps,
    Value,
    ages_column,
)
from pandem.routines import timeline
from pandem.routines.censuses.two_populations import PLAUSIBLE_GROWTH
from pandem.routines.fertility.current_fertility import PLAUSIBLE_BIRTH_RATES
from pandem.routines.fertility.offers import OMISSION
from pandem.routines.fertility.reverse_survival import teaching
from pandem.routines.fertility.reverse_survival.calculation import Reversed
from pandem.routines.fertility.reverse_survival.fields import (
    AGE,
    CHILDREN,
    GROWTH,
    OTHER_AGES,
    SEXES,
    SURVEY_DATE,
    needs_model,
)
from pandem.routines.offers import GrowthRate

PLAUSIBLE_BOYS_PER_GIRL = (0.8, 1.35)
FAR_BACK = 15
_TOO_OLD = _("tan atrás pesan mucho la migración y la mortalidad supuesta")


def report(data: Data, result: Reversed) -> Iterator[Block | Finding]:
    yield from _doubts(data, result)

    rows = data.row_labels(CHILDREN)
    yield Heading(_("NATALIDAD POR PROYECCIÓN RETROSPECTIVA"))
    yield Value("level", _("Nivel de mortalidad:"), result.level, 2, shown=needs_model(data))
    yield Value("growth_rate", _("Tasa de crecimiento:"), result.growth_rate, 5)
    for_json = []
    for sex, Lx, births in zip(SEXES, result.Lx, result.by_sex, strict=True):
        columns = [Column("Lx", "5Lx", Lx), *_rates(births)]
        for_json += [c._replace(key=f"{c.key}_{sex.key}", shown=False) for c in columns]
        yield Section(sex.name)
        counted = Column(None, _("CENSADOS"), data[sex.children], 0)
        yield Results(None, _("EDAD"), rows, [counted, *columns])
    yield Section(_("Ambos sexos"))
    years = data[AGE] + 2.5
    dated = data.has(SURVEY_DATE)
    columns = [
        ages_column(data[AGE]),
        Column("years_before", _("AÑOS\nANTES"), years, 1),
        Column("reference_date", _("FECHA"), data[SURVEY_DATE] - years, 1, shown=dated),
        *for_json,
        *_rates(result.both),
    ]
    yield Results("estimates", _("EDAD"), rows, columns)
    if result.overlap:
        yield from _combined(data, result.overlap)
    yield from _headlines(result)
    yield Steps(rows, lambda: teaching.steps(data, result))
    yield Charts(lambda: teaching.charts(data, result))
    yield from teaching.diagnosis(data, result)
    yield Dated(lambda: [_dated(data, result)])
    if not data.has(GROWTH):
        yield Offers(lambda: [_growth_offer(float(result.growth_rate))])


def _rates(births: Births) -> list[Column]:
    return [
        Column("births", _("NACIMIENTOS\nANUALES"), births.births, 1),
        Column("population", _("POBLACIÓN\nMEDIA"), births.population, 1),
        Column("birth_rate", _("TASA DE\nNATALIDAD"), births.rate),
    ]


def _combined(data: Data, overlap: Overlap) -> Iterator[Block]:
    yield Section(_("Tasas de natalidad según cada censo"))
    blank = [Gap(True)]
    columns = [
        Column("reference_date", "", overlap.dates, 1, shown=False),
        *(
            Column(f"birth_rate_{n}", name, overlap.rates[..., n, :], gaps=blank)
            for n, name in enumerate(teaching.census_names(data))
        ),
        Column("censuses", "", overlap.count, 0, shown=False),
        Column("mean_birth_rate", _("MEDIA"), overlap.mean, gaps=blank),
        Column("median_birth_rate", _("MEDIANA"), overlap.median, gaps=blank),
    ]
    yield Results("combined", _("PERÍODO"), _periods(overlap), columns)


def _periods(overlap: Overlap) -> list[str]:
    return [f"{date - 2.5:.0f}-{date + 2.5:.0f}" for date in overlap.dates]


def _dated(data: Data, result: Reversed) -> Estimates:
    if overlap := result.overlap:
        youngest = (np.arange(len(overlap.dates)) == 0) & (overlap.count == 1)
        biased = [(youngest, OMISSION)]
        return timeline.birth_rates(_periods(overlap), overlap.dates, overlap.median, biased)
    ages = data[AGE]
    biased = [(ages == 0, OMISSION), (ages >= FAR_BACK, _TOO_OLD)]
    dates = data[SURVEY_DATE] - ages - 2.5
    return timeline.birth_rates(data.row_labels(CHILDREN), dates, result.both.rate, biased)


def _headlines(result: Reversed) -> Iterator[Headline]:
    rates = result.both.rate
    yield Headline("birth_rate_0", _("Natalidad, 0 a 5 años antes"), rates[..., 0])
    earlier = rates[..., 1] if rates.shape[-1] > 1 else np.nan
    yield Headline("birth_rate_5", _("Natalidad, 5 a 10 años antes"), earlier)
    yield Headline("births_0", _("Nacimientos anuales"), result.both.births[..., 0], 0)


def _growth_offer(rate: float) -> GrowthRate:
    return GrowthRate(_("Crecimiento entre los censos: {rate:.5f}", rate=rate), rate)


def _outside(values: Array, limits: tuple[float, float]) -> np.ndarray:
    return (values < limits[0]) | (values > limits[1])


def _doubts(data: Data, result: Reversed) -> Iterator[Finding]:
    message = _("Un crecimiento del {percent:.1f}% anual es raro sin mucha migración.")
    odd = _outside(result.growth_rate, PLAUSIBLE_GROWTH)
    yield warn(odd, "implausible-growth", message, percent=100 * result.growth_rate)
    least, most = PLAUSIBLE_BIRTH_RATES
    message = _(
        "La natalidad queda fuera de lo verosímil ({least} a {most}). Revise que los totales sean "
        "de esta misma población y estén en la misma unidad.",
        least=least,
        most=most,
    )
    male, female = (_outside(own.rate, PLAUSIBLE_BIRTH_RATES) for own in result.by_sex)
    yield warn(male | female, "implausible-birth-rate", message, at=CHILDREN)
    if result.overlap:
        others = _outside(result.overlap.rates[..., 1:, :], PLAUSIBLE_BIRTH_RATES).any((-2, -1))
        yield warn(others, "implausible-birth-rate", message, at=OTHER_AGES)
    boys, girls = (own.births for own in result.by_sex)
    message = _("Los nacimientos de un sexo superan demasiado a los del otro; revise las cifras.")
    yield warn(
        _outside(boys / girls, PLAUSIBLE_BOYS_PER_GIRL),
        "implausible-sex-ratio",
        message,
        at=CHILDREN,
    )
    message = _(
        "Las estimaciones de hace más de {years} años dependen mucho de la migración, y de la "
        "mortalidad y el crecimiento supuestos.",
        years=FAR_BACK,
    )
    yield warn(data[AGE][-1] >= FAR_BACK and not result.overlap, "far-back", message)
