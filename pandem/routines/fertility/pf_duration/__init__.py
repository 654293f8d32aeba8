"""The P/G method: the P/F comparison by duration of marriage."""

from pandem.forms import Ask, Flag
from pandem.language import _
from pandem.routines import Routine
from pandem.routines.asking import ask_options, ask_table
from pandem.routines.fertility.current_fertility import SOURCE
from pandem.routines.fertility.durations import AVERAGED, POPULATION
from pandem.routines.fertility.factor import FACTOR
from pandem.routines.fertility.feeds import total_population_feed
from pandem.routines.fertility.pf_duration.calculation import (
    AGE,
    AGES,
    ALL_BIRTHS,
    ALL_WOMEN,
    BIRTHS,
    CHILDREN,
    DURATIONS,
    WOMEN,
    check,
    compute,
)
from pandem.routines.fertility.pf_duration.listing import report
from pandem.routines.population_feeds import population_feeds
from pandem.routines.timeline import DATE_TO_COMPARE

BY_AGE = Flag("by_age", _("¿Tiene también los nacimientos por edad de la madre?"))


async def converse(ask: Ask) -> None:
    await ask_options(ask, SOURCE)
    heading = _("Mujeres alguna vez unidas, sus hijos y sus nacimientos de un año")
    await ask_table(ask, DURATIONS, [WOMEN, CHILDREN, BIRTHS], heading=heading)
    await ask_options(ask, AVERAGED, POPULATION)
    if await ask.choose(BY_AGE, BY_AGE.label, stored=ask.data.has(AGES)):
        heading = _("Todas las mujeres, unidas o no, y sus nacimientos de un año")
        await ask_table(ask, AGES, [ALL_WOMEN, ALL_BIRTHS], heading=heading)
    else:
        ask.data.put_aside(AGES)


ROUTINE = Routine(
    [SOURCE, AVERAGED, FACTOR, POPULATION, DATE_TO_COMPARE],
    [DURATIONS, AGES],
    converse,
    check,
    compute,
    report,
    feeds=[total_population_feed(POPULATION), *population_feeds(AGE, ALL_WOMEN, sex="female")],
)
