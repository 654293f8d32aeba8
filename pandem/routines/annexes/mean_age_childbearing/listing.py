"""The listing of the mean ages, and what it offers to other routines."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Count, Data, Finding, unused, warn
from pandem.language import _
from pandem.methods.fertility import mean_age_at_birth
from pandem.report import (
    Block,
    Charts,
    Column,
    Gap,
    Heading,
    Headline,
    Offers,
    Results,
    Steps,
    Value,
    ages_column,
)
from pandem.routines.annexes.mean_age_childbearing import teaching
from pandem.routines.annexes.mean_age_childbearing.calculation import PARITY_AGES, MeanAges
from pandem.routines.annexes.mean_age_childbearing.fields import (
    AGE,
    BIRTHS,
    FERTILITY,
    MARRIAGE,
    PARITIES,
    RATES,
    SOURCE,
    columns_in_use,
)
from pandem.routines.asking import head_of
from pandem.routines.offers import MeanAgeAtChildbearing

PLAUSIBLE_AGES = (23, 35)


def report(data: Data, ages: MeanAges) -> Iterator[Block | Finding]:
    values = _values(data, ages)
    yield from _doubts(data, values)

    rows = data.row_labels(FERTILITY)
    yield Heading(_("EDAD MEDIA DE LA FECUNDIDAD"))
    given = [
        Column(None, head_of(each), data[each], 0 if isinstance(each, Count) else 4, [Gap(True)])
        for each in columns_in_use(data)
    ]
    yield Results(None, _("EDAD"), rows, given, on_screen=False)
    yield Results("estimates", _("EDAD"), rows, list(_columns(data, ages)))
    yield from values
    yield from (Headline(str(value.key), value.label, value.value, 2) for value in values)
    yield Steps(rows, lambda: teaching.steps(data, ages), rows.index("25-29"))
    yield Charts(lambda: teaching.charts(data, ages))
    yield from teaching.diagnosis(data, ages)
    yield Offers(lambda: _offers(data, values))


def _values(data: Data, ages: MeanAges) -> list[Value]:
    estimates = [
        ("mean_age", _("Edad media de las tasas"), ages.direct.mean_age, RATES),
        (
            "mean_age_from_parities",
            _("Edad media según las parideces"),
            ages.from_parities,
            PARITIES,
        ),
        (
            "mean_age_from_marriage",
            _("Edad media según el estado civil"),
            ages.marriage.mean_age,
            MARRIAGE,
        ),
    ]
    return [
        Value(key, label, years, 2, "edge", shown=bool(basis.columns(data)))
        for key, label, years, basis in estimates
    ]


def _doubts(data: Data, values: list[Value]) -> Iterator[Finding]:
    if not RATES.columns(data):
        yield from unused(data, SOURCE)
    least, most = PLAUSIBLE_AGES
    message = _("{label}: {years:.1f} años queda fuera de lo habitual ({least} a {most}).")
    for value in values:
        odd = np.less(value.value, least) | np.greater(value.value, most)
        named = message.fill(label=value.label, least=least, most=most)
        yield warn(odd, "implausible-mean-age", named, years=value.value)


def _columns(data: Data, ages: MeanAges) -> Iterator[Column]:
    groups = data[AGE]
    yield ages_column(groups)
    if RATES.columns(data):
        yield Column("fertility_rate", _("TASA FEC.\nf(i)"), ages.direct.rates)
        yield Column("central_age", _("EDAD\nCENTRAL"), ages.direct.central_ages, 1)
    if PARITIES.columns(data):
        parity = np.full_like(ages.direct.rates, np.nan)
        parity[..., np.isin(groups, PARITY_AGES)] = ages.parities
        yield Column(None, _("PARIDEZ\nP(i)"), parity, 3, [Gap(True)])
    if MARRIAGE.columns(data):
        marriage, gaps = ages.marriage, [Gap(groups < 15)]
        yield Column("proportion_married", _("CASADAS\nm(i)"), marriage.married, 3, gaps)
        yield Column("natural_rate", _("FEC. NATURAL\nn(i)"), marriage.natural, 3, gaps)
        yield Column("model_rate", _("TASA MODELO\ng(i)"), marriage.rates, 3, gaps)


def _offers(data: Data, values: list[Value]) -> Iterator[MeanAgeAtChildbearing]:
    for value in values:
        if value.shown:
            years = float(np.asarray(value.value))
            yield MeanAgeAtChildbearing(
                _("{label}: {years:.2f}", label=value.label, years=years), years
            )
    if BIRTHS in RATES.columns(data):
        years = float(mean_age_at_birth(data[BIRTHS], data[SOURCE], data[AGE]))
        label = _("Edad media de las madres: {years:.2f}", years=years)
        yield MeanAgeAtChildbearing(label, years, of_births=True)
