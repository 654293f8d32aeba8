"""The P/P* method of Coale, Hill and Trussell: the level of natural fertility, from parities."""

from pandem.forms import Ask, Choice
from pandem.language import _
from pandem.routines import Routine
from pandem.routines.asking import ask_options, ask_table
from pandem.routines.fertility.durations import AVERAGED, POPULATION
from pandem.routines.fertility.factor import FACTOR
from pandem.routines.fertility.feeds import total_population_feed
from pandem.routines.fertility.natural_fertility_duration.calculation import (
    AGE,
    AGES,
    ALL_WOMEN,
    CHILDREN,
    DURATION,
    DURATIONS,
    EARLIEST,
    MARRIED,
    MEAN_AGE,
    PROPORTION_MARRIED,
    SINGLE,
    SINGLE_AT_50,
    WOMEN,
    check,
    compute,
    needs_row_50,
)
from pandem.routines.fertility.natural_fertility_duration.listing import report
from pandem.routines.offers import marriage_feed
from pandem.routines.population_feeds import population_feeds
from pandem.routines.timeline import DATE_TO_COMPARE

MARRIED_AS = Choice(
    "married_as",
    _("Las mujeres actualmente unidas vienen como"),
    {"count": _("número de mujeres"), "proportion": _("proporción, de 0 a 1")},
)


async def converse(ask: Ask) -> None:
    await ask_options(ask, EARLIEST)
    heading = _("Mujeres actualmente unidas, por los años desde su primera unión")
    await ask_table(ask, DURATIONS, [WOMEN, CHILDREN], heading=heading)
    ask.say(_("Si deja en blanco la edad media, se calcula con las mujeres solteras."))
    await ask_options(ask, MEAN_AGE, SINGLE_AT_50)
    stored = "proportion" if ask.data.has(PROPORTION_MARRIED) else "count"
    counted = await ask.choose(MARRIED_AS, MARRIED_AS.label, stored=stored) == "count"
    single = [] if ask.data.has(MEAN_AGE) else [SINGLE]
    columns = [ALL_WOMEN, *single, MARRIED if counted else PROPORTION_MARRIED]
    await ask_table(ask, AGES, columns, reach=50 if needs_row_50(ask.data) else 0)
    await ask_options(ask, AVERAGED, POPULATION)


ROUTINE = Routine(
    [EARLIEST, MEAN_AGE, SINGLE_AT_50, AVERAGED, FACTOR, POPULATION, DATE_TO_COMPARE],
    [DURATIONS, AGES],
    converse,
    check,
    compute,
    report,
    feeds=[
        marriage_feed(MEAN_AGE, "female"),
        total_population_feed(POPULATION),
        *population_feeds(AGE, ALL_WOMEN, sex="female"),
    ],
    ways=[[DURATION, WOMEN, CHILDREN, AGE, ALL_WOMEN, MARRIED]],
)
