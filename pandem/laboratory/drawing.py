"""Expected counts as whole persons: rounded, or drawn at random so that each fits in its total."""

from collections.abc import Mapping

import numpy as np

from pandem.forms.tables import Array
from pandem.forms.tabulations import ByAge, Census, Registers, Sex, Tabulations, Topic

Table = Mapping[tuple[Topic, Sex], ByAge]

# Each is drawn from the count that it is a part of, or, for children, that bore them.
_PART_OF: dict[Topic, Topic | None] = {
    "persons": None,
    "ever_married": "persons",
    "married": "ever_married",
    "widowed": "ever_married",
    "mothers": "ever_married",
    "children_ever_born": "mothers",
    "children_surviving": "children_ever_born",
    "births": "mothers",
    "first_births": "births",
    "mother_alive": "persons",
    "father_alive": "persons",
}
_REST_OF: dict[Topic, Topic] = {"mother_dead": "mother_alive", "father_dead": "father_alive"}


class Chance:
    """With no `random`, every count is its expected value, rounded. `draws` is the areas' shape."""

    def __init__(self, random: np.random.Generator | None, draws: tuple[int, ...] = ()) -> None:
        self._random = random
        self._draws = draws

    def tabulations(self, expected: Tabulations) -> Tabulations:
        censuses = list(map(self._census, expected.censuses))
        registers = expected.registers and self._registers(expected.registers)
        return Tabulations(censuses, registers, self._draws)

    def _census(self, expected: Census) -> Census:
        own = None if expected.own_children is None else self._count(expected.own_children)
        return Census(
            expected.date, self._table(expected.by_age), self._table(expected.by_duration), own
        )

    def _registers(self, expected: Registers) -> Registers:
        def drawn(one: ByAge) -> ByAge:
            return one._replace(counts=self._count(one.counts))

        deaths = {sex: drawn(own) for sex, own in expected.deaths.items()}
        births, women = (own and drawn(own) for own in (expected.births, expected.women))
        return Registers(expected.years, deaths, births, women)

    def _table(self, expected: Table) -> Table:
        drawn: dict[tuple[Topic, Sex], ByAge] = {}
        for topic, whole in _PART_OF.items():
            for (own_topic, sex), own in expected.items():
                if own_topic != topic:
                    continue
                if whole is None or (whole, sex) not in expected:
                    counts = self._count(own.counts)
                else:
                    counts = self._part(
                        own.counts, expected[whole, sex].counts, drawn[whole, sex].counts
                    )
                drawn[topic, sex] = own._replace(counts=counts)
        for (topic, sex), own in expected.items():
            if topic == "parity_not_stated":
                others = (
                    table["persons", sex].counts - table["mothers", sex].counts
                    for table in (expected, drawn)
                )
                drawn[topic, sex] = own._replace(counts=self._part(own.counts, *others))
            elif topic in _REST_OF:
                rest = drawn["persons", sex].counts - drawn[_REST_OF[topic], sex].counts
                drawn[topic, sex] = own._replace(counts=rest)
        return drawn

    def _count(self, mean: Array) -> Array:
        shape = (*self._draws, *mean.shape)
        if self._random is None:
            return np.broadcast_to(np.round(mean), shape)
        return self._random.poisson(mean, shape).astype(float)

    def _part(self, mean: Array, whole_mean: Array, whole: Array) -> Array:
        each = np.divide(mean, whole_mean, out=np.zeros_like(mean), where=whole_mean > 0)
        if self._random is None:
            return np.asarray(np.round(whole * each))
        some = self._random.binomial(whole.astype(np.int64), np.clip(each, 0, 1))
        more = self._random.poisson(whole * (each - 1).clip(0)) if (each > 1).any() else 0
        return np.asarray(some + more, dtype=float)
