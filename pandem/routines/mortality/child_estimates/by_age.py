"""The data of the routines by age of mother: the 1986 one, and that of the UN's patterns."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import (
    Choice,
    Count,
    Data,
    Feed,
    Figure,
    Finding,
    Margin,
    Number,
    Option,
    Origin,
    Proportion,
    Sheet,
    SomeAges,
    Strip,
    Taken,
    check_cells,
    few_cases,
    five_year_labels,
    refuse,
    require,
    unused,
    warn,
)
from pandem.language import _
from pandem.methods.arrays import Array, ratio
from pandem.methods.child_mortality import ChildMortality, Parities, parity_ratios
from pandem.methods.fertility import FERTILE_AGES
from pandem.report import (
    Block,
    Column,
    Gap,
    Results,
    Section,
    Step,
)
from pandem.routines.mortality import dated_estimates as dated
from pandem.routines.mortality.child_estimates.options import SEX
from pandem.routines.mortality.dated_teaching import child_steps
from pandem.routines.offers import KnownParity

PARITY_AGES = FERTILE_AGES[:3]
GROUPS = dict(zip(range(15, 50, 5), five_year_labels(FERTILE_AGES), strict=True))

AGE = SomeAges(FERTILE_AGES)
BORN = Count("children_ever_born", _("Nacidos vivos"), optional=True, origin=Origin.CHILDREN_BORN)
SURVIVING = Count(
    "children_surviving", _("Actualmente vivos"), optional=True, origin=Origin.CHILDREN_SURVIVING
)
DEAD = Proportion("proportion_dead", "d(i)", optional=True, origin=Origin.CHILDREN_SURVIVING)
WOMEN = Count("women", _("Mujeres"), optional=True)
PARITY_CHILDREN = Count(
    "parity_children",
    _("Nacidos vivos de esas mujeres"),
    optional=True,
    origin=Origin.CHILDREN_BORN,
)
COLUMNS = [BORN, SURVIVING, DEAD, WOMEN, PARITY_CHILDREN]


def _stored_ages(data: Data) -> list[int]:
    return [age for age in GROUPS if age in data[AGE]] or list(GROUPS)


FIRST_AGE = Choice("first_age", _("Primera d(i)"), GROUPS, default=lambda d: _stored_ages(d)[0])
LAST_AGE = Choice("last_age", _("Última d(i)"), GROUPS, default=lambda d: _stored_ages(d)[-1])
MORTALITY_SOURCE = Choice(
    "mortality_source",
    _("Origen de las d(i)"),
    {"proportions": _("directamente las d(i)"), "counts": _("los datos básicos")},
    default=lambda data: "proportions" if data.has(DEAD) else "counts",
)
P1_P2 = Number("p1_p2", "p1/p2", least=0, optional=True)
P2_P3 = Number("p2_p3", "p2/p3", above=0, optional=True)
PARITY_SOURCE = Choice(
    "parity_source",
    _("Origen de las razones de paridez"),
    {"ratios": _("p1/p2 y p2/p3"), "counts": _("los datos básicos")},
    default=lambda data: "ratios" if data.has(P1_P2) else "counts",
)

OUT_OF_ORDER = _("La última d(i) no puede ser anterior a la primera.")
OPTIONS: list[Option] = [SEX, FIRST_AGE, LAST_AGE, MORTALITY_SOURCE, PARITY_SOURCE, P1_P2, P2_P3]
WAYS: list[list[Figure]] = [[WOMEN, BORN, SURVIVING], [WOMEN, PARITY_CHILDREN, DEAD]]


def sheet(data: Data) -> Sheet:
    born, table = _("nac.vivos"), data.form.table_of(AGE)
    from_counts = data[MORTALITY_SOURCE] == "counts"
    mortality = {BORN: born, SURVIVING: _("act.vivos")} if from_counts else {DEAD: DEAD.label}
    parity = {WOMEN: _("mujeres"), PARITY_CHILDREN: born} if data[PARITY_SOURCE] == "counts" else {}

    parity_children = data.at(_parity_column(data), PARITY_AGES)
    data.lay_out(table, FERTILE_AGES, [*mortality, *parity])
    young, chosen = (data.rows_of(table, ages) for ages in (PARITY_AGES, chosen_ages(data)))
    if parity:
        data[PARITY_CHILDREN][young] = parity_children

    top = list(GROUPS).index(data[FIRST_AGE])
    first = [Strip(head, column, chosen, top) for column, head in mortality.items()]
    second = [Strip(head, column, young) for column, head in parity.items()]
    second = second or [Strip(option.label, option) for option in (P1_P2, P2_P3)]
    margin = Margin(AGE.label, list(GROUPS.values()))
    return Sheet([margin, *first, *second], [first, second], totals=from_counts)


def chosen_ages(data: Data) -> Array:
    return np.arange(data[FIRST_AGE], data[LAST_AGE] + 5, 5, dtype=float)


def _parity_column(data: Data) -> Count:
    return PARITY_CHILDREN if data.has(PARITY_CHILDREN) else BORN


def proportion_dead(data: Data) -> Array:
    ages = chosen_ages(data)
    if data[MORTALITY_SOURCE] == "proportions":
        return data.at(DEAD, ages)
    return ratio(data.at(BORN, ages) - data.at(SURVIVING, ages), data.at(BORN, ages))


def check(data: Data) -> Iterator[Finding]:
    yield dated.check_date(data)
    yield refuse(data[FIRST_AGE] > data[LAST_AGE], "wrong-order", OUT_OF_ORDER, at=LAST_AGE)
    ages = chosen_ages(data)
    first_column: Figure = DEAD
    if data[MORTALITY_SOURCE] == "proportions":
        yield from check_cells(data, DEAD, ages, may_be_empty=True)
    else:
        first_column = BORN
        yield from dated.check_pair(data, BORN, SURVIVING, ages)
        too_many = data.at(SURVIVING, ages) > data.at(BORN, ages)
        message = _("Hay más hijos vivos que nacidos vivos.")
        yield refuse(too_many, "surviving-exceed-born", message, at=SURVIVING, ages=ages)
        dead = data.at(BORN, ages) - data.at(SURVIVING, ages)
        yield few_cases(np.nansum(dead, axis=-1), _("hijos fallecidos"))
    yield from dated.check_groups(
        data.form.table_of(AGE), first_column, ~np.isnan(proportion_dead(data)), ages
    )

    if data[PARITY_SOURCE] == "ratios":
        yield from (require(data, option) for option in (P1_P2, P2_P3))
        return
    yield from unused(data, P1_P2, P2_P3)
    children = _parity_column(data)
    yield from check_cells(data, WOMEN, PARITY_AGES)
    yield from check_cells(data, children, PARITY_AGES)
    message = _("No hay mujeres en este grupo.")
    yield refuse(data.at(WOMEN, PARITY_AGES) == 0, "no-women", message, at=WOMEN, ages=PARITY_AGES)
    divisors = PARITY_AGES[1:]
    message = _("Sin hijos en este grupo no hay razón de paridez.")
    yield refuse(
        data.at(children, divisors) == 0, "no-children", message, at=children, ages=divisors
    )


class Ratios(NamedTuple):
    """`parities` is None if the ratios were given."""

    p1_p2: ArrayLike
    p2_p3: ArrayLike
    parities: Parities | None


def ratios(data: Data) -> Ratios:
    if data[PARITY_SOURCE] == "ratios":
        return Ratios(data[P1_P2], data[P2_P3], None)
    children = data.at(_parity_column(data), PARITY_AGES)
    parities = parity_ratios(data.at(WOMEN, PARITY_AGES), children)
    return Ratios(parities.p1_p2, parities.p2_p3, parities)


def check_ratios(own: Ratios) -> Iterator[Finding]:
    message = _("La razón es 1 o más: la paridez no crece con la edad, y el método no es fiable.")
    for option, value in (P1_P2, own.p1_p2), (P2_P3, own.p2_p3):
        yield warn(np.greater_equal(value, 1), "parity-ratio-too-high", message, at=option)


def children_born(data: Data) -> Array | None:
    """None if the proportions dead were given without their counts."""
    return data.at(BORN, chosen_ages(data)) if data[MORTALITY_SOURCE] == "counts" else None


def first_steps(data: Data, own: Ratios, result: ChildMortality) -> Iterator[Step]:
    if own.parities is not None:
        yield from child_steps.parity_ratios(own.parities)
    if (born := children_born(data)) is not None:
        yield child_steps.proportion_dead(born, data.at(SURVIVING, chosen_ages(data)), result)


def basic_data(data: Data) -> Iterator[Block]:
    born = _("nac. vivos")
    tables = []
    if data[MORTALITY_SOURCE] == "counts":
        tables.append((chosen_ages(data), {BORN: born, SURVIVING: _("act. vivos")}))
    if data[PARITY_SOURCE] == "counts":
        tables.append((PARITY_AGES, {WOMEN: _("mujeres"), _parity_column(data): born}))
    if tables:
        yield Section(_("Datos básicos"), on_screen=False)
    for ages, heads in tables:
        columns = [
            Column(None, head, data.at(column, ages), 0, [Gap(True)])
            for column, head in heads.items()
        ]
        yield Results(None, AGE.label, five_year_labels(ages), columns, on_screen=False)


def _take_women(data: Data, offer: KnownParity) -> Taken | None:
    rows = np.isin(offer.ages, PARITY_AGES)
    return {AGE: PARITY_AGES, WOMEN: offer.women[rows]} if rows.sum() == len(PARITY_AGES) else None


WOMEN_FEED = Feed(KnownParity, [WOMEN], _take_women)
