"""The mean age at marriage's report."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, refuse
from pandem.language import Label, _
from pandem.methods.arrays import Array
from pandem.report import (
    Block,
    Charts,
    Column,
    Gap,
    Heading,
    Headline,
    Offers,
    Remark,
    Results,
    Steps,
    Value,
    ages_column,
)
from pandem.routines.annexes import hajnal
from pandem.routines.annexes.singulate_mean_age import teaching
from pandem.routines.annexes.singulate_mean_age.calculation import (
    AGE,
    FIRST,
    INTERVAL,
    SEX,
    SMOOTH_45,
    TABLE,
    Marriages,
    censuses,
    groups_moved,
)
from pandem.routines.offers import MeanAgeAtMarriage


def report(data: Data, marriages: Marriages) -> Iterator[Block | Finding]:
    yield from _doubts(data, marriages)
    subtitle = None
    if marriages.chain:
        subtitle = _("(cohorte hipotética entre dos censos, a {n} años)", n=data[INTERVAL])
    yield Heading(_("EDAD MEDIA AL PRIMER MATRIMONIO (SMAM)"), subtitle)
    yield from _counts(data)
    groups = data.row_labels(TABLE)
    yield Results("estimates", _("EDAD"), groups, _columns(data, marriages))
    if data[SMOOTH_45]:
        yield Remark(_("La proporción de 45-49 se cambió por el promedio de sus dos vecinas."))
    result = marriages.result
    yield Value(
        "years_single", _("Años vividos en soltería hasta los 50 ="), result.years_single, 3
    )
    label = _("Proporción soltera a los 50 años")
    yield Value("never_married", _("{label} =", label=label), result.single_at_fifty)
    for key, name, years in _mean_ages(marriages):
        yield Value(key, _("{label} =", label=name), years, 2)
        yield Headline(key, name, years, 2)
    yield Headline("never_married", label, result.single_at_fifty)
    yield Steps(groups, lambda: teaching.steps(data, marriages), 2)
    yield Charts(lambda: [teaching.chart(data, marriages)])
    yield from teaching.diagnosis(data, marriages)
    yield Offers(lambda: _offers(data, marriages))


def _doubts(data: Data, marriages: Marriages) -> Iterator[Finding]:
    ages, used = data[AGE], censuses(data)
    if marriages.chain:
        message = _("Nadie es soltero en este grupo, y así no se puede seguir su cohorte.")
        followed = np.arange(len(ages)) < len(ages) - groups_moved(data)
        nobody = (marriages.by_census[0].proportion_single == 0) & followed
        yield refuse(nobody, "nobody-single", message, at=FIRST.main(data))
        for census, own in zip(used, marriages.by_census, strict=True):
            yield from hajnal.check_marriage(own, ages, census.main(data))
    last = used[-1].main(data)
    yield from hajnal.check_marriage(marriages.result, ages, last)
    rises = hajnal.warn_if_rising(marriages.result.proportion_single, ages, last)
    if marriages.chain:
        message = _(
            "La proporción soltera de la cohorte hipotética sube en este grupo, lo que no es "
            "posible: hay migración o errores de declaración en alguno de los censos."
        )
        rises = rises._replace(message=message)
    yield rises
    yield hajnal.warn_if_implausible(marriages.result.mean_age)


def _counts(data: Data) -> Iterator[Block]:
    columns = []
    for n, census in enumerate(censuses(data), 1):
        over = _("CENSO {n}", n=n) if data[INTERVAL] else ""
        if census.is_counted(data):
            columns += [
                Column(None, _("POBLACIÓN"), data[census.population], 0, over=over),
                Column(None, _("SOLTERA"), data[census.single], 0, over=over),
                Column(None, _("IGNORADO"), census.of_unknown_status(data), 0, over=over),
            ]
    if columns:
        yield Results(None, _("EDAD"), data.row_labels(TABLE), columns, on_screen=False)


def _columns(data: Data, marriages: Marriages) -> list[Column]:
    ages, final = data[AGE], marriages.result.proportion_single
    if not marriages.chain:
        return [ages_column(ages), Column("proportion_single", _("PROPORCIÓN\nSOLTERA"), final)]
    first_rows = Gap(np.arange(len(ages)) < groups_moved(data))
    return [
        ages_column(ages),
        *(
            Column(
                f"proportion_single_{n}", _("PROP. SOLTERA\nCENSO {n}", n=n), own.proportion_single
            )
            for n, own in enumerate(marriages.by_census, 1)
        ),
        Column("ratio", _("COCIENTE DE\nLA COHORTE"), marriages.chain.change, gaps=[first_rows]),
        Column("proportion_single", _("PROP. SOLTERA\nHIPOTÉTICA"), final),
    ]


def _mean_ages(marriages: Marriages) -> Iterator[tuple[str, Label, Array]]:
    yield "mean_age_at_marriage", _("Edad media al primer matrimonio"), marriages.result.mean_age
    for n, own in enumerate(marriages.by_census if marriages.chain else (), 1):
        yield f"mean_age_at_marriage_{n}", _("Edad media según el censo {n}", n=n), own.mean_age


def _offers(data: Data, marriages: Marriages) -> Iterator[MeanAgeAtMarriage]:
    sex = None if data[SEX] == "both" else data[SEX]
    for _key, name, years in _mean_ages(marriages):
        label = _("{label} = {years:.2f}", label=name, years=float(years))
        if sex:
            label = _("{label} ({sex})", label=label, sex=SEX.values[sex])
        yield MeanAgeAtMarriage(label, float(years), sex)
