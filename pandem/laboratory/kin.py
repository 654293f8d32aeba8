"""What the people alive at a census would say, if they knew and told the truth.

Matrices are by the respondent's cell of age, and then by how many steps ago something happened;
that is also the cell of a child born then, and of a union begun then.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pandem.forms.tables import Array
from pandem.forms.tabulations import Sex, Topic
from pandem.laboratory.history import History
from pandem.laboratory.schedules import CELLS, PER_YEAR, PREGNANCY, SEXES, SHARE_AT_BIRTH

_AGE, _AGO = np.indices((CELLS, CELLS))
_HAD_BEEN_BORN = _AGE >= _AGO
_EDGE_THEN = np.maximum(_AGE - _AGO, 0)
_SEXES: tuple[Sex, Sex] = "female", "male"


class Answers(NamedTuple):
    """Expected counts. Those of `unions` and `own_children` are matrices, and the rest by age."""

    by_age: dict[tuple[Topic, Sex], Array]
    unions: dict[tuple[Topic, Sex], Array]
    own_children: Array


@lru_cache(4)
def answers(history: History, date: float) -> Answers:
    census = _Census(history, date)
    unions = census.unions()
    by_age = {key: counts.sum(-1) for key, counts in unions.items()}
    by_age["married", "female"] = by_age["ever_married", "female"]  # widows marry again at once
    orphanhood = census.parents_alive()
    for sex in _SEXES:
        by_age["persons", sex] = persons = census.persons[sex]
        by_age |= {(topic, sex): persons * share for topic, share in orphanhood.items()}
    return Answers(by_age, unions, census.own_children())


def _then(by_edge: Array) -> Array:
    """A schedule, at the age that each cohort had so many steps ago."""
    return sliding_window_view(np.append(np.zeros(CELLS - 1), by_edge), CELLS)[:, ::-1]


class _Census:
    def __init__(self, history: History, date: float) -> None:
        self._history, self._rates = history, history.rates
        now = self._rates.step_at(date)
        self.persons = {sex: own[now] for sex, own in history.persons.items()}
        self._step_then = now - 1 - np.arange(CELLS)
        endured = {sex: self._lived(self._rates.hazard[sex]) for sex in SEXES}
        # From the middle of a step, when a birth or a union takes place, until now.
        self._surviving = {sex: np.exp(own / 2 - own.cumsum(-1)) for sex, own in endured.items()}
        self._husband_alive = np.asarray(
            sum(
                share * self._alive("male", gap)
                for gap, share in zip(*self._rates.gaps, strict=True)
            )
        )
        self._children_alive = sum(
            SHARE_AT_BIRTH[sex] * np.exp(-own.sum(-1)) for sex, own in endured.items()
        )

    def _lived(self, by_step: Array) -> Array:
        """The rates that each cohort went through."""
        return np.asarray(by_step[self._step_then, _EDGE_THEN] * _HAD_BEEN_BORN)

    def _alive(self, sex: str, older: int) -> Array:
        """The chance that someone, so many cells older than each row, has lived since the event."""
        cells = np.arange(CELLS) + older
        alive = self._surviving[sex][cells.clip(0, CELLS - 1)]
        return np.asarray(alive * (cells < CELLS)[:, None])

    def unions(self) -> dict[tuple[Topic, Sex], Array]:
        """A married woman's births come by chance at the marital rates, widowed or not."""
        rates, women = self._rates, self.persons["female"][:, None]
        wives = women * _then(rates.marriages)
        marital = self._lived(rates.marital)

        def since_the_union(births: Array) -> Array:
            return np.asarray(births.cumsum(-1) - births / 2)

        born, recent = since_the_union(marital), since_the_union(marital * (_AGO < PER_YEAR))
        counts: dict[tuple[Topic, Sex], Array] = {
            ("ever_married", "female"): wives,
            ("mothers", "female"): -wives * np.expm1(-born),
            ("children_ever_born", "female"): wives * born,
            ("children_surviving", "female"): wives
            * since_the_union(marital * self._children_alive),
            ("births", "female"): wives * recent,
            ("first_births", "female"): wives * (np.exp(recent - born) - np.exp(-born)),
        }
        husbands, widowers = np.zeros((2, CELLS, CELLS))
        for gap, share in zip(*rates.gaps, strict=True):
            own = share * self.persons["male"][:, None] * _then(np.roll(rates.marriages, gap))
            husbands += own
            widowers += own * (1 - self._alive("female", -gap))
        widows = wives * (1 - self._husband_alive)
        counts["ever_married", "male"] = husbands
        return counts | {("widowed", "female"): widows, ("widowed", "male"): widowers}

    def parents_alive(self) -> dict[Topic, Array]:
        """Shares, by the child's cell. Here the rows are the cell that the mother would be in."""
        births = self._lived(self._history.births / self._history.births.sum(-1, keepdims=True))
        since_conception = self._husband_alive[
            :, np.minimum(np.arange(CELLS) + PREGNANCY, CELLS - 1)
        ]
        mother = (births * self._surviving["female"]).sum(0)
        father = (births * since_conception).sum(0)
        return {
            "mother_alive": mother,
            "mother_dead": 1 - mother,
            "father_alive": father,
            "father_dead": 1 - father,
        }

    def own_children(self) -> Array:
        born = self.persons["female"][:, None] * self._lived(self._rates.fertility)
        return np.asarray(born * self._children_alive)
