"""The fields that Palloni and Heligman's variant adds to Trussell's, and its estimates."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Ask, Choice, Data, Finding, Number, Option, Table, plain_sheet, warn
from pandem.language import _
from pandem.methods.arrays import Array, Mask, ratio
from pandem.methods.child_mortality import ChildMortality, palloni_heligman
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.un_tables import LIFE_EXPECTANCIES, PUBLISHED
from pandem.routines.asking import ask_number, ask_options
from pandem.routines.mortality.child_estimates import by_age
from pandem.routines.mortality.child_estimates.by_age import FIRST_AGE, LAST_AGE, chosen_ages
from pandem.routines.mortality.child_estimates.checks import PLAUSIBLE_MULTIPLIERS
from pandem.routines.mortality.child_estimates.options import SEX
from pandem.routines.mortality.dated_estimates import SURVEY_DATE
from pandem.routines.mortality.parents_age import BIRTHS, MeanAge, source_option
from pandem.routines.mortality.relatives import check_mothers_age

PATTERNS = {
    "latin-american": _("Latinoamericano"),
    "chilean": _("Chileno"),
    "south-asian": _("Sur de Asia"),
    "far-eastern": _("Lejano Oriente"),
    "general": _("General"),
}
FAMILY = Choice("family", _("Modelo"), {**PATTERNS, "all": _("Todos")})
MEAN_AGE = Number("mean_age", _("Edad media de las madres"), least=15, most=50, optional=True)
MOTHERS_AGE = MeanAge(source_option(MEAN_AGE), MEAN_AGE)
OPTIONS: list[Option] = [*by_age.OPTIONS, FAMILY, MOTHERS_AGE.source, MEAN_AGE, SURVEY_DATE]
CHILDREN = Table("children", [by_age.AGE], [*by_age.COLUMNS, BIRTHS])

# Younger mothers' children die more than others, and older mothers omit more.
SUMMARY_AGES = (25, 30)


class Estimates(NamedTuple):
    """In all five patterns, whichever are listed."""

    ratios: by_age.Ratios
    mean_age: Array
    by_family: dict[str, ChildMortality]


async def converse(ask: Ask) -> None:
    data = ask.data
    await ask_options(ask, SEX, FAMILY, FIRST_AGE)
    await ask.choose(
        LAST_AGE,
        LAST_AGE.label,
        objection=lambda last: by_age.OUT_OF_ORDER if last < data[FIRST_AGE] else None,
    )
    await ask_options(ask, by_age.MORTALITY_SOURCE, by_age.PARITY_SOURCE, MOTHERS_AGE.source)
    if data[by_age.PARITY_SOURCE] == "counts":
        ask.forget(by_age.P1_P2, by_age.P2_P3)
    if MOTHERS_AGE.is_given(data):
        await ask_number(ask, MEAN_AGE)
    else:
        ask.forget(MEAN_AGE)
    await ask_number(ask, SURVEY_DATE)
    await ask.grid(by_age.sheet(data))
    if not MOTHERS_AGE.is_given(data):
        data.lay_out(CHILDREN, FERTILE_AGES, [BIRTHS])
        heading = _("Nacimientos del último año, por edad de la madre en el censo")
        await ask.grid(plain_sheet(data, CHILDREN, {BIRTHS: BIRTHS.label}, FERTILE_AGES, heading))


def check(data: Data) -> Iterator[Finding]:
    yield from by_age.check(data)
    yield from MOTHERS_AGE.check(data)


def compute(data: Data) -> Estimates:
    ratios, mean_age = by_age.ratios(data), MOTHERS_AGE.of(data)
    given = chosen_ages(data), by_age.proportion_dead(data), ratios.p1_p2, ratios.p2_p3, mean_age
    by_family = {family: palloni_heligman(*given, family, data[SEX]) for family in PATTERNS}
    return Estimates(ratios, mean_age, by_family)


def families(data: Data) -> list[str]:
    return list(PATTERNS) if data[FAMILY] == "all" else [data[FAMILY]]


def table_name(result: ChildMortality) -> Array:
    """The life expectancy by which each estimate's model table is known."""
    return result.level.read(LIFE_EXPECTANCIES)


def summary_rows(data: Data) -> Mask:
    """SUMMARY_AGES or, for want of them, the chosen group nearest to those."""
    ages = chosen_ages(data)
    distance = abs(ages - np.mean(SUMMARY_AGES))
    return np.asarray(distance == distance.min())


def summary(data: Data, values: Array) -> Array:
    """NaN if one of those groups has no figure, since leaving it out would bias the mean."""
    rows = summary_rows(data)
    return ratio(values[..., rows].sum(-1), rows.sum())


def common_doubts(data: Data, estimates: Estimates) -> Iterator[Finding]:
    yield from by_age.check_ratios(estimates.ratios)
    yield check_mothers_age(estimates.mean_age, MEAN_AGE)
    least, most = PUBLISHED
    names = np.array([table_name(estimates.by_family[family]) for family in families(data)])
    message = _(
        "Las tablas de la ONU van de e(0) = {least} a {most}; algún grupo cae en su prolongación. "
        "Con mortalidad baja, q(1) puede salir hasta un 13% alta: prefiera q(5).",
        least=least,
        most=most,
    )
    prolonged = ((names < least) | (names > most)).any((0, -1))
    yield warn(prolonged, "extended-tables", message)


def doubts(data: Data, result: ChildMortality) -> Iterator[Finding]:
    """Each names its `{family}`."""
    least, most = PLAUSIBLE_MULTIPLIERS
    odd = (result.multiplier < least) | (result.multiplier > most) | (result.years_before == 0)
    heavier = _("La mortalidad estimada es mayor que la de todas las tablas del modelo {family}.")
    lighter = _("La mortalidad estimada es menor que la de todas las tablas del modelo {family}.")
    implausible = _(
        "El multiplicador o la fecha son inverosímiles en el modelo {family}; revise las "
        "parideces y la edad media."
    )
    # That of the mothers aged 15-19 varies widely with good data.
    counted = (result.x > 1) & ~np.isnan(result.proportion_dead)
    for mask, code, message in (
        (result.level.below, "off-scale", heavier),
        (result.level.above, "off-scale", lighter),
        (odd & counted, "implausible-multiplier", implausible),
    ):
        yield warn(mask, code, message, at=CHILDREN, ages=chosen_ages(data))
