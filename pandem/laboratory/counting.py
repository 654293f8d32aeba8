"""The tables of the censuses and registers, by single years, with the errors that were chosen."""

import numpy as np

from pandem.forms import Data
from pandem.forms.tables import Array
from pandem.forms.tabulations import ByAge, Census, Registers, Sex, Tabulations, Topic
from pandem.laboratory import settings
from pandem.laboratory.history import History
from pandem.laboratory.kin import answers
from pandem.laboratory.schedules import CELLS, MIDDLES, PER_YEAR

OPEN_AGE, OLDEST_OWN_CHILD, REGISTER_YEARS = 100, 14, 20
AGES = np.arange(OPEN_AGE + 1.0)
_IN_YEARS = np.eye(len(AGES))[np.minimum(np.arange(CELLS) // PER_YEAR, OPEN_AGE)]

_RECENT: tuple[Topic, Topic] = "births", "first_births"

Counts = dict[tuple[Topic, Sex], Array]


def expected(history: History, data: Data) -> Tabulations:
    """What would be counted on average: no chance, and fractions of persons."""
    last = history.rates.census_date
    dates = {last - data[settings.INTERVAL]: settings.FIRST_UNDERCOUNT, last: settings.UNDERCOUNT}
    censuses = [
        _census(history, data, date, 1 - data[missed] / 100)
        for date, missed in list(dates.items())[-data[settings.CENSUSES] :]
    ]
    return Tabulations(censuses, _registers(history, data))


def _reported_ages(data: Data) -> Array:
    """The share of each cell of true age that reports each year of age."""
    true, same = np.arange(len(AGES)), np.eye(len(AGES))

    def moved(to: np.ndarray, who: np.ndarray, percent: float) -> Array:
        share = (who * percent / 100)[:, None]
        return np.asarray((1 - share) * same + share * same[np.minimum(to, OPEN_AGE)])

    overstated = moved(true + 5, true >= 50, data[settings.AGE_OVERSTATEMENT])
    heaped = moved((true + 2) // 5 * 5, true >= 8, data[settings.AGE_HEAPING])
    return np.asarray(_IN_YEARS @ overstated @ heaped)


def _census(history: History, data: Data, date: float, counted: float) -> Census:
    truth, reported = answers(history, date), _reported_ages(data)
    children_counted = 1 - data[settings.CHILD_UNDERCOUNT] / 100 * (MIDDLES < 5)
    by_age = _misreported(truth.by_age, data, MIDDLES)
    if data[settings.NOT_STATED] or data[settings.CHILDLESS_NOT_STATED]:
        by_age["parity_not_stated", "female"] = _not_stated(by_age, data)
    unions = _misreported(truth.unions, data, MIDDLES[:, None])
    own = reported.T @ (truth.own_children * children_counted) @ reported * counted
    return Census(
        date,
        {k: ByAge(AGES, (v * counted * children_counted) @ reported) for k, v in by_age.items()},
        {k: ByAge(AGES, (v.sum(0) * counted) @ _IN_YEARS) for k, v in unions.items()},
        own.T[: OLDEST_OWN_CHILD + 1],
    )


def _not_stated(said: Counts, data: Data) -> Array:
    women = said["persons", "female"]
    silent = women * data[settings.NOT_STATED] / 100
    childless = women - silent - said["mothers", "female"]
    return np.asarray(silent + childless * data[settings.CHILDLESS_NOT_STATED] / 100)


def _misreported(true: Counts, data: Data, ages: Array) -> Counts:
    """Older women forget more, and a foster parent passes for a young child's own."""
    said = dict(true)
    born, alive, mothers = (
        true[topic, "female"] for topic in ("children_ever_born", "children_surviving", "mothers")
    )
    recalled = 1 - data[settings.CHILDREN_OMITTED] / 100 * np.clip((ages - 25) / 25, 0, 1)
    stated = 1 - data[settings.NOT_STATED] / 100
    dead = (born - alive) * (1 - data[settings.DEAD_OMITTED] / 100)
    said["children_surviving", "female"] = alive * recalled * stated
    said["children_ever_born", "female"] = born = (alive + dead) * recalled * stated
    said["mothers", "female"] = np.minimum(mothers * stated, born)
    for recent in _RECENT:
        said[recent, "female"] = true[recent, "female"] * data[settings.REFERENCE_PERIOD] / 12

    adopted = data[settings.ADOPTION] / 100 * np.clip((30 - ages) / 20, 0, 1)
    pairs: dict[Topic, Topic] = {"mother_dead": "mother_alive", "father_dead": "father_alive"}
    for (topic, sex), orphans in true.items():
        if topic in pairs:
            said[topic, sex] = orphans * (1 - adopted)
            said[pairs[topic], sex] = true[pairs[topic], sex] + orphans * adopted
    return said


def _registers(history: History, data: Data) -> Registers:
    """Of the census's year and those before. The dead have their ages misreported as the living."""
    years = data[settings.YEAR] + np.arange(-REGISTER_YEARS, 1.0)
    first = history.rates.step_at(years[0])

    def yearly(by_step: Array) -> Array:
        own = by_step[first : first + PER_YEAR * len(years)]
        return np.asarray(own.reshape(len(years), PER_YEAR, -1).sum(1))

    reported, sexes = _reported_ages(data), tuple[Sex, Sex](("female", "male"))
    registered = 1 - data[settings.DEATHS_UNREGISTERED] / 100
    deaths = {s: ByAge(AGES, registered * yearly(history.deaths[s]) @ reported) for s in sexes}
    births = yearly(history.births) * (1 - data[settings.BIRTHS_UNREGISTERED] / 100)
    # A birth at the edge between two cells is as much of the one as of the other.
    births = (births + np.roll(births, -1, axis=-1)) / 2
    women = history.persons["female"][[history.rates.step_at(year + 0.5) for year in years]]
    return Registers(years, deaths, ByAge(AGES, births @ reported), ByAge(AGES, women @ reported))
