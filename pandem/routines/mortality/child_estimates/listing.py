"""The data and the estimates of child mortality, as the routines of Manual X list them."""

from collections.abc import Iterator, Sequence

import numpy as np

from pandem.forms import Data, five_year_labels
from pandem.forms.families import FAMILY_NAMES
from pandem.language import Label, Text, _
from pandem.methods.arrays import Array
from pandem.methods.child_mortality import RELIABLE_X, ChildMortality
from pandem.report import Block, Column, Gap, Heading, Headline, Results, Section, Value
from pandem.routines.mortality import dated_estimates as dated
from pandem.routines.mortality.child_estimates.fields import Census, row_key, short_head
from pandem.routines.mortality.child_estimates.options import SEX


def heading(data: Data, text: Text, family: str) -> Heading:
    subtitle = _(
        "Modelo {family}. Sexo de los hijos: {sex}",
        family=FAMILY_NAMES[family],
        sex=SEX.values[data[SEX]],
    )
    return Heading(text, subtitle)


def basic_data(data: Data, *censuses: Census) -> Iterator[Block]:
    columns = [
        Column(None, short_head(column), data[column], 0)
        for census in censuses
        for column in census.columns
        if data.has(column)
    ]
    yield Section(_("Datos básicos"), on_screen=False)
    yield by_group(data, columns)._replace(on_screen=False)


def by_group(
    data: Data, columns: Sequence[Column], key: str | None = None, groups: Array | None = None
) -> Results:
    rows = row_key(data)
    labels = five_year_labels(data[rows] if groups is None else groups)
    return Results(key, rows.label, labels, columns)


def estimates(
    data: Data,
    groups: Array,
    result: ChildMortality,
    family: str,
    before: Sequence[Column],
    after: Sequence[Column] = (),
) -> Iterator[Block]:
    """Two tables to read, which are one in JSON. `before` begins one, `after` ends the other."""
    impossible = [dated.not_a_probability()]
    off_scale = [Gap(np.isnan(result.qx), impossible[0].reason)]
    off_scale += dated.off_scale_gaps(result.level)
    x = Column("x", "X", result.x, 0)
    probabilities = [
        *before,
        Column("proportion_dead", _("Proporción\nfallecida\nD(i)"), result.proportion_dead),
        Column("multiplier", _("Multipli-\ncador\nk(i)"), result.multiplier),
        x,
        Column("qx", "q(x)", result.qx, gaps=impossible),
        Column("lx", "l(x)", 1 - result.qx, gaps=impossible),
    ]
    in_the_model = [
        Column("level", _("Nivel\nN.CD"), result.level.value, 2, off_scale),
        Column("q1", "Q1eq", result.q1, gaps=off_scale),
        Column("q5", "Q5eq", result.q5, gaps=off_scale),
        *after,
    ]
    columns = [
        dated.family_column(family),
        Column(row_key(data).key, "", groups, 0, shown=False),
        *probabilities,
        *(column._replace(shown=False) for column in in_the_model),
        dated.off_scale_column(result.level),
    ]
    yield Section(_("Probabilidad de morir antes de la edad X"))
    yield by_group(data, columns, "estimates", groups)
    yield Section(_("Nivel de Coale y Demeny, y mortalidad equivalente"))
    yield by_group(data, [own._replace(key=None) for own in (x, *in_the_model)], None, groups)


def date_columns(result: ChildMortality, survey_date: float) -> list[Column]:
    dates, is_dated = survey_date - result.years_before, not np.isnan(survey_date)
    return [
        Column("years_before", _("Años antes\nt(i)"), result.years_before, 2),
        Column("reference_date", _("Año"), dates, 1, shown=is_dated),
    ]


def parity_ratios(p1_p2: Array, p2_p3: Array) -> Iterator[Value]:
    yield Value("p1_p2", "p1/p2 =", p1_p2)
    yield Value("p2_p3", "p2/p3 =", p2_p3, place="beside")


def headlines(
    data: Data, family: str, result: ChildMortality, survey_date: float | None = None
) -> Iterator[Headline]:
    """Each with its date or, for want of the survey's, its years before; if it has a time."""
    for row in np.flatnonzero(np.isin(result.x, RELIABLE_X)):
        x = int(result.x[row])
        estimate = headline(data, family, f"q{x}", f"q({x})", result.qx[..., row], 5)
        yield estimate
        years, label = result.years_before[..., row], estimate.label
        if survey_date is None:
            continue
        if np.isnan(survey_date):
            label = _("Años antes, {label}", label=label)
            yield Headline(f"years_before_{estimate.key}", label, years, 1)
        else:
            label = _("Año de {label}", label=label)
            yield Headline(f"date_{estimate.key}", label, survey_date - years, 1)


def headline(
    data: Data, family: str, key: str, label: Label, value: Array, decimals: int
) -> Headline:
    return next(dated.headlines(data, family, key, label, value, value, decimals))
