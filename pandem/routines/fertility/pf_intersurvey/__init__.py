"""The P/F method on the parities that cohorts gained between two censuses."""

from pandem.forms import Ask, Choice, Data, Feed, Taken
from pandem.language import _
from pandem.methods.fertility import FERTILE_AGES
from pandem.routines import Routine
from pandem.routines.asking import ask_options, ask_table
from pandem.routines.fertility.current_fertility import SOURCE
from pandem.routines.fertility.factor import FACTOR
from pandem.routines.fertility.feeds import total_population_feed
from pandem.routines.fertility.pf_intersurvey.calculation import (
    AGE,
    AVERAGED,
    BIRTHS,
    EQUATION,
    FERTILITY,
    RATE,
    check,
    compute,
)
from pandem.routines.fertility.pf_intersurvey.listing import report
from pandem.routines.fertility.two_censuses import (
    COLUMNS,
    INTERVAL,
    POPULATIONS,
    SECOND_DATE,
    WOMEN,
)
from pandem.routines.offers import FertilityRates
from pandem.routines.population_feeds import population_feeds

GIVEN = Choice(
    "period_data",
    _("La fecundidad del período viene como"),
    {"births": _("nacimientos de un año, en cada censo"), "rates": _("tasas de todo el período")},
)


async def converse(ask: Ask) -> None:
    await ask_options(ask, INTERVAL, SOURCE)
    given = await ask.choose(GIVEN, GIVEN.label, stored="rates" if ask.data.has(RATE) else "births")
    by_census = [*COLUMNS[:2], BIRTHS[0], *COLUMNS[2:], BIRTHS[1]]
    await ask_table(ask, FERTILITY, [*COLUMNS, RATE] if given == "rates" else by_census)
    await ask_options(ask, AVERAGED, *POPULATIONS)


def _take_rates(data: Data, offer: FertilityRates) -> Taken | None:
    """Offered rates are by age at the birth, and must not be shifted again."""
    return {AGE: FERTILE_AGES, RATE: offer.rates} if data[SOURCE] == "registers" else None


ROUTINE = Routine(
    [INTERVAL, SOURCE, EQUATION, AVERAGED, FACTOR, *POPULATIONS, SECOND_DATE],
    [FERTILITY],
    converse,
    check,
    compute,
    report,
    feeds=[
        Feed(FertilityRates, [RATE], _take_rates),
        *population_feeds(AGE, *WOMEN, sex="female"),
        *map(total_population_feed, POPULATIONS),
    ],
    ways=[[*COLUMNS, *BIRTHS], [*COLUMNS, RATE]],
)
