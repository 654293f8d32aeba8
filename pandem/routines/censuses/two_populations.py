"""The fields, questions and checks of the routines that compare two censuses by age.

A routine makes its own table `population`, by `AGE` or a narrower key, of the columns that it
takes. `ask_censuses` and `check_censuses` go by the columns of that table. One that also has
the table `SINGLE_YEARS` takes the second census by single years, which `cohorts` regroups.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Feed,
    Figure,
    Finding,
    Number,
    OpenGroups,
    Option,
    Origin,
    Table,
    Taken,
    check_cells,
    few_cases,
    refuse,
    twice,
    unused,
    warn,
)
from pandem.forms import ages as age_patterns
from pandem.forms.findings import Place
from pandem.language import Label, _
from pandem.methods.age_structure import regroup
from pandem.methods.arrays import Array
from pandem.methods.growth import growth_rate
from pandem.methods.intercensal import (
    Cohorts,
    cohort_ages,
    follow,
    from_ratios,
    from_single_years,
    survivors_of,
)
from pandem.methods.model_tables import Model
from pandem.routines.asking import ask_number, ask_options, ask_table
from pandem.routines.checks import empty_groups
from pandem.routines.offers import Population
from pandem.routines.options import FAMILY
from pandem.routines.population_feeds import population_feeds

LONGEST_INTERVAL, LONG_INTERVAL, SHORT_INTERVAL = 20, 15, 5
# A cohort's deaths are the difference of two counts, which chance swamps below this size.
FEWEST_PERSONS = 5000
PLAUSIBLE_GROWTH = (-0.01, 0.05)


def _nearest_whole(data: Data) -> float:
    return float(np.floor(data[INTERVAL] + 0.5))


INTERVAL = Number("interval", _("Años entre los censos"), above=0, most=LONGEST_INTERVAL + 1)
WHOLE_INTERVAL = Number(
    "whole_interval",
    _("Intervalo en años enteros"),
    default=_nearest_whole,
    least=1,
    most=LONGEST_INTERVAL,
    whole=True,
    extra=True,
)
TOTAL_2 = Number(
    "total_2",
    _("Población total del censo 2"),
    above=0,
    is_count=True,
    optional=True,
    applies=lambda data: second_column(data) is SURVIVORS,
)
SEX = Choice("sex", _("Sexo"), {"female": _("mujeres"), "male": _("hombres")})
OPTIONS: list[Option] = [INTERVAL, WHOLE_INTERVAL, TOTAL_2, SEX, FAMILY]

AGE = OpenGroups()
FIRST, SECOND = twice(Count("population", _("Población"), optional=True))
SURVIVORS: Count = Count(
    "survivors",
    _("Sobrevivientes"),
    optional=True,
    origin=Origin.SECOND_CENSUS,
    heads="^(sobrevivientes|sobreviventes|survivors)",
)
SURVIVAL_RATIO = Figure(
    "survival_ratio",
    _("Relación de supervivencia"),
    optional=True,
    origin=Origin.SECOND_CENSUS,
    heads="(relacion|razon|razao) de (supervivencia|sobrevivencia)|survival ratio",
)
COLUMNS = [FIRST, SECOND, SURVIVORS, SURVIVAL_RATIO]
WAYS = [[FIRST, SECOND]]
FEEDS = population_feeds(AGE, FIRST, SECOND, sex=SEX)

SINGLE_AGE = OpenGroups([age_patterns.SINGLE_YEARS], youngest_open=30, usual=85)
SINGLE = Count(
    "single_years_2",
    _("Censo 2 por edades simples"),
    origin=Origin.SINGLE_YEARS,
    heads="^(poblacion|populacao|population|personas)",
)
SINGLE_YEARS = Table("single_years", [SINGLE_AGE], [SINGLE], optional=True)


def _take_single_years(data: Data, offer: Population) -> Taken | None:
    """The first census is in another table, and has already settled the sex."""
    (feed,) = population_feeds(SINGLE_AGE, SINGLE, sex=data[SEX])
    return feed.take(data, offer)


SINGLE_YEARS_FEED = Feed(Population, [SINGLE], _take_single_years)

_SHAPES: dict[Figure, Label] = {
    SECOND: _("los dos censos, en los mismos grupos de edad"),
    SURVIVORS: _("el primer censo, y sus sobrevivientes en el segundo"),
    SURVIVAL_RATIO: _("las relaciones de supervivencia de las cohortes"),
    SINGLE: _("el primer censo, y el segundo por edades simples"),
}


def model_of(data: Data) -> Model:
    return Model(data[FAMILY], data[SEX])


def _taken(data: Data) -> list[Figure]:
    return [column for column in _SHAPES if any(column in table for table in data.form.tables)]


def second_column(data: Data) -> Figure:
    """The column that tells what became of the cohorts."""
    return next(filter(data.has, _taken(data)), SECOND)


def whole_years(data: Data) -> int:
    """Held within its range, which `check_censuses` refuses to leave."""
    years = data[WHOLE_INTERVAL]
    return 1 if math.isnan(years) else int(min(max(years, 1), LONGEST_INTERVAL))


async def ask_shape(ask: Ask) -> list[Figure]:
    """The columns that the user has."""
    taken = {column.key: column for column in _taken(ask.data)}
    shape = Choice("shape", _("Datos"), {key: _SHAPES[column] for key, column in taken.items()})
    second = taken[await ask.choose(shape, _("¿Qué tiene?"), stored=second_column(ask.data).key)]
    return [second] if second is SURVIVAL_RATIO else [FIRST, second]


def shape_heading(data: Data, columns: list[Figure]) -> Label:
    """The rows are the ages at the first census, which is easily missed with these two."""
    text = _("Sobrevivientes: las personas del censo 2 con {t} años más que el grupo.")
    if SURVIVAL_RATIO in columns:
        text = _("Parte de cada grupo del censo 1 que sigue viva {t} años después.")
    return "" if SECOND in columns else text.fill(t=whole_years(data))


def needs_total(data: Data) -> bool:
    return second_column(data) is SURVIVORS and abs(data[INTERVAL] - whole_years(data)) > 0


async def ask_total(ask: Ask) -> None:
    if needs_total(ask.data):
        await ask_number(ask, TOTAL_2)
    else:
        await ask_options(ask, TOTAL_2)


async def ask_censuses(ask: Ask) -> None:
    """The interval, the sex and the table; not the family."""
    await ask_options(ask, INTERVAL, SEX)
    columns = await ask_shape(ask)
    if SINGLE in columns:
        await ask_table(ask, ask.data.form.table_of(FIRST), [FIRST])
        await ask_table(ask, SINGLE_YEARS, [SINGLE])
    else:
        ask.data.put_aside(SINGLE_YEARS)
        heading = shape_heading(ask.data, columns)
        await ask_table(ask, ask.data.form.table_of(FIRST), columns, heading=heading)
    await ask_total(ask)


def check_counts(data: Data, *columns: Figure) -> Iterator[Finding]:
    for column in columns:
        yield from check_cells(data, column)
        yield empty_groups(data[column], column)
    yield few_cases(data[columns[0]].sum(-1), _("personas"), FEWEST_PERSONS)


def check_growth(data: Data) -> Finding:
    """For the two censuses in the same groups, or for a first one and `TOTAL_2`."""
    second = second_column(data)
    total = data[second].sum(-1) if second in (SECOND, SINGLE) else data[TOTAL_2]
    return implausible_growth(growth_rate(data[FIRST].sum(-1), total, data[INTERVAL]))


def implausible_growth(rate: Array) -> Finding:
    message = _(
        "De un censo al otro la población crece un {percent:.1f}% anual: o hay mucha migración, "
        "o los censos no son comparables, o están en orden inverso."
    )
    odd = (rate < PLAUSIBLE_GROWTH[0]) | (rate > PLAUSIBLE_GROWTH[1])
    return warn(odd, "implausible-growth", message, percent=100 * rate)


def short_interval(years: float) -> Finding:
    message = _(
        "En menos de {least} años muere muy poca gente, y los errores de los censos pesan más que "
        "la mortalidad.",
        least=SHORT_INTERVAL,
    )
    return warn(years + 0.5 < SHORT_INTERVAL, "short-interval", message, at=INTERVAL)


def long_interval(years: float, at: Option) -> Finding:
    message = _("En más de {most} años pesan mucho la migración y el cambio de la mortalidad.")
    return warn(years > LONG_INTERVAL, "long-interval", message.fill(most=LONG_INTERVAL), at=at)


def growing_cohorts(followed: Cohorts, at: Figure | Table) -> Finding:
    message = _(
        "La cohorte crece de un censo al otro, lo que es imposible sin inmigración, omisión en el "
        "primero o edades mal declaradas."
    )
    return warn(followed.survival > 1, "ratio-above-one", message, at=at, ages=followed.ages)


def check_censuses(data: Data) -> Iterator[Finding]:
    """All that `cohorts` needs."""
    yield from _check_interval(data)
    second, years = second_column(data), whole_years(data)
    message = _("Sobra esta columna: el segundo censo se entrega de una sola manera.")
    for other in _taken(data):
        yield refuse(data.has(other) and other is not second, "extra-column", message, at=other)
    if second is not SURVIVORS:
        yield from unused(data, TOTAL_2)
    if second is SURVIVAL_RATIO:
        yield from check_cells(data, second, may_be_empty=True)
        empty = np.isnan(data[second]) & (data[AGE] < data[AGE][-1:])
        yield refuse(empty, "empty-cell", _("Falta la cifra."), at=second)
        message = _("Una relación de supervivencia debe ser mayor que 0.")
        yield refuse(data[second] == 0, "no-survivors", message, at=second)
        return
    if second is SINGLE:
        yield from _check_single_years(data)
        return
    yield from check_counts(data, FIRST, second)
    yield check_growth(data)
    if second is SURVIVORS:
        lacking = needs_total(data) and not data.has(TOTAL_2)
        message = _("Hace falta para llevar el intervalo a años enteros.")
        yield refuse(lacking, "missing-option", message, at=TOTAL_2)
        message = _("Es menor que la suma de los sobrevivientes, que son parte de ella.")
        yield refuse(data[TOTAL_2] < data[second].sum(-1), "total-too-small", message, at=TOTAL_2)
        return
    yield too_few_groups((data[AGE][-1:] < years + 5).any(), years, AGE)
    yield groups_split(years % 5 > 0, years)


def too_few_groups(holds: ArrayLike, years: float, at: Place) -> Finding:
    message = _("Con {t} años entre los censos, el grupo abierto debe empezar más tarde.", t=years)
    return refuse(holds, "too-few-groups", message, at=at)


def groups_split(holds: bool, years: float) -> Finding:
    message = _(
        "El intervalo, {t} años, no es múltiplo de 5: los grupos del censo 2 se repartieron por "
        "igual entre sus edades. Es mejor reagruparlo desde las edades simples.",
        t=years,
    )
    return warn(holds, "groups-split", message, at=SECOND)


def _check_single_years(data: Data) -> Iterator[Finding]:
    """An age may have nobody, as long as its cohort has someone."""
    yield from check_counts(data, FIRST)
    yield check_growth(data)
    ages, survivors = from_single_years(data[SINGLE], data[AGE], whole_years(data))
    message = _("Esta cohorte no tiene sobrevivientes; cierre la tabla a una edad menor.")
    yield refuse(survivors == 0, "no-survivors", message, at=FIRST, ages=ages)


def _check_interval(data: Data) -> Iterator[Finding]:
    years = data[WHOLE_INTERVAL]
    message = _("El intervalo en años enteros debe quedar entre 1 y {most}.", most=LONGEST_INTERVAL)
    yield refuse(years < 1 or years > LONGEST_INTERVAL, "out-of-range", message, at=INTERVAL)
    message = _("Debe quedar a menos de un año del intervalo entre los censos.")
    yield refuse(abs(years - data[INTERVAL]) >= 1, "out-of-range", message, at=WHOLE_INTERVAL)
    yield long_interval(years, INTERVAL)


def cohorts(data: Data) -> Cohorts:
    ages, years, second = data[AGE], whole_years(data), second_column(data)
    if second is SURVIVAL_RATIO:
        return from_ratios(ages, data[second])
    if second is SURVIVORS:
        return follow(ages, data[FIRST], data[second], data[TOTAL_2], data[INTERVAL], years)
    if second is SINGLE:
        own, survivors = from_single_years(data[second], ages, years)
    else:
        own, survivors = cohort_ages(ages, years), survivors_of(data[second], ages, years)
    counted = regroup(data[FIRST], ages, own)
    return follow(own, counted, survivors, data[second].sum(-1), data[INTERVAL], years)
