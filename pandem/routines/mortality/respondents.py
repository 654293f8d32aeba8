"""What the later routines on relatives ask for: who answers, and how many have theirs alive."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Feed,
    Figure,
    Finding,
    Groups,
    Number,
    Origin,
    Proportion,
    Table,
    check_cells,
    few_cases,
    five_year_labels,
    note,
    refuse,
    require,
    twice,
    warn,
)
from pandem.language import Label, Text, _
from pandem.methods.adult_mortality import OTHER_SEX
from pandem.methods.arrays import Array, ratio
from pandem.report import Column, Step
from pandem.routines.asking import ask_number
from pandem.routines.mortality.dated_teaching import adult_steps
from pandem.routines.offers import marriage_feed

SURVEY_DATE = Number("survey_date", _("Año de estudio"), optional=True)

THE_DEAD = _("parientes fallecidos")

_LOST = r"viud|viuv|widow|huerf|orfa|orphan"
_NOT = r"\b(no|nao|non|not)\b"
_KNOWN = r"^(?!.*(ignor|desconoc|unknown|sabe|declar|stated|total))"
_ALIVE = rf"{_KNOWN}((?!.*{_NOT}).*\b(viv[oae]s?|alive|living)\b|.*{_NOT} ({_LOST}))"
_DEAD = rf"{_KNOWN}(?!.*{_NOT}).*\b(fal+ec|muert|mort[oa]|dead|deceased|{_LOST})"


class Answers(NamedTuple):
    """One survey's answers, by the two counts or by their proportion.

    `given` is the question of which; it only steers the conversation.
    """

    alive: Count
    dead: Count
    proportion: Proportion
    given: Choice[str]

    @classmethod
    def of(cls, origin: Origin) -> "Answers":
        ways = {"counts": _("número de informantes"), "proportions": _("proporciones")}
        return cls(
            Count("alive", _("Pariente vivo"), optional=True, origin=origin, heads=_ALIVE),
            Count("dead", _("Pariente fallecido"), optional=True, origin=origin, heads=_DEAD),
            Proportion(
                "proportion_alive",
                _("Proporción viva"),
                optional=True,
                origin=origin,
                heads=rf"(?=.*propor){_ALIVE}",
            ),
            Choice("given_as", _("Forma de los datos"), ways),
        )

    def in_two_surveys(self) -> list["Answers"]:
        pairs = zip(twice(self.alive), twice(self.dead), twice(self.proportion), strict=True)
        label = _("{label}, censo {n}", label=self.given.label)
        return [
            Answers(*own, Choice(f"{self.given.key}_{n}", label.fill(n=n), self.given.values))
            for n, own in enumerate(pairs, 1)
        ]

    @property
    def columns(self) -> list[Figure]:
        return [self.alive, self.dead, self.proportion]

    def are_counts(self, data: Data) -> bool:
        if not data.has(self.proportion):
            return True
        return data.has(self.alive) and not data.filled(self.proportion)

    async def ask_columns(self, ask: Ask) -> list[Figure]:
        stored = "counts" if self.are_counts(ask.data) else "proportions"
        counts = await ask.choose(self.given, self.given.label, stored=stored) == "counts"
        return [self.alive, self.dead] if counts else [self.proportion]

    def proportions(self, data: Data, groups: Array) -> Array:
        if self.are_counts(data):
            return ratio(data.at(self.alive, groups), self.respondents(data, groups))
        return data.at(self.proportion, groups)

    def respondents(self, data: Data, groups: Array) -> Array:
        """Infinite if their number is not known, so that chance explains nothing."""
        if self.are_counts(data):
            return data.at(self.alive, groups) + data.at(self.dead, groups)
        return np.full((*data.areas, len(groups)), np.inf)

    def check(self, data: Data, groups: Array, the_dead: Text = THE_DEAD) -> Iterator[Finding]:
        """The cells of those groups."""
        counted = ~(np.isnan(data[self.alive]) & np.isnan(data[self.dead]))
        both = counted.any(-1) & ~np.isnan(data[self.proportion]).all(-1)
        message = _("Dé el número de informantes o las proporciones, pero no las dos cosas.")
        yield refuse(both, "counts-and-proportions", message, at=self.proportion)
        counts = self.are_counts(data)
        columns: list[Figure] = [self.alive, self.dead] if counts else [self.proportion]
        for column in columns:
            yield from check_cells(data, column, groups)
        message = _("Nadie tiene vivo a su pariente en este grupo, y así no hay estimación.")
        nobody = data.at(columns[0], groups) == 0
        yield refuse(nobody, "nobody-alive", message, at=columns[0], ages=groups)
        if counts and groups.size:
            yield few_cases(data.at(self.dead, groups).sum(-1), the_dead)

    def counts_columns(
        self, data: Data, groups: Array, over: Label, *, female: bool = False
    ) -> list[Column]:
        """None if the answers are proportions. `female` is for the words' agreement."""
        heads = (_("VIVA"), _("FALLECIDA")) if female else (_("VIVO"), _("FALLECIDO"))
        return [
            Column(None, head, data.at(count, groups), 0, over=over)
            for count, head in zip((self.alive, self.dead), heads, strict=True)
            if self.are_counts(data)
        ]

    def steps(self, data: Data, groups: Array, text: Text, symbol: str = "S") -> Iterator[Step]:
        if self.are_counts(data):
            alive, dead = data.at(self.alive, groups), data.at(self.dead, groups)
            proportion, key = self.proportions(data, groups), self.proportion.key
            yield adult_steps.proportion_alive(key, text, alive, dead, proportion, symbol)


class Marriage:
    """The options of widowhood. By duration, only the spouses' mean age at marriage is needed."""

    def __init__(self, applies: Callable[[Data], bool], by_age: Callable[[Data], bool]) -> None:
        self._by_age = by_age
        self.respondents = Choice(
            "respondents",
            _("Informantes"),
            {"female": _("mujeres, sobre su marido"), "male": _("hombres, sobre su esposa")},
            applies=applies,
        )

        def mean_age(sex: str, label: Text) -> Number:
            def is_needed(data: Data) -> bool:
                return applies(data) and (by_age(data) or data[self.respondents] != sex)

            return Number(f"smam_{sex}", label, least=12, most=40, optional=True, applies=is_needed)

        self.smam = {
            "female": mean_age("female", _("Edad media al unirse de las mujeres, SMAM(F)")),
            "male": mean_age("male", _("Edad media al unirse de los hombres, SMAM(M)")),
        }
        self.options: list[Choice[str] | Number] = [self.respondents, *self.smam.values()]

    def feeds(self) -> list[Feed[Any]]:
        return [marriage_feed(option, sex) for sex, option in self.smam.items()]

    def spouses(self, data: Data) -> str:
        return OTHER_SEX[data[self.respondents]]

    def mean_ages(self, data: Data) -> dict[str, float]:
        return {sex: data[option] for sex, option in self.smam.items()}

    async def converse(self, ask: Ask) -> None:
        if self.respondents.applies(ask.data):
            await ask.choose(self.respondents, self.respondents.label)
        else:
            ask.forget(self.respondents)
        for option in self.smam.values():
            if option.applies(ask.data):
                await ask_number(ask, option)
            else:
                ask.forget(option)

    def check(self, data: Data) -> Iterator[Finding]:
        yield from (require(data, option) for option in self.options if option.applies(data))
        female, male = self.smam.values()
        message = _(
            "Es mayor que la de los hombres, lo que casi nunca ocurre. Revise que no estén "
            "cambiadas: la M es de masculino."
        )
        swapped = self._by_age(data) and data[female] > data[male]
        yield warn(swapped, "wives-older", message, at=female)


def groups_of(data: Data, table: Table) -> Array:
    groups: Array = data[data.keys(table)[0]]
    return groups


def check_key(data: Data, table: Table, key: Groups) -> Finding:
    message = _("Este método necesita los datos por edad, y la tabla va por duración de la unión.")
    if key.origin is Origin.DURATION:
        message = _(
            "Este método necesita los datos por duración de la unión, y la tabla va por edad."
        )
    return refuse(data.keys(table)[0] is not key, "wrong-key", message, at=table)


def check_rows_used(
    data: Data, table: Table, used: Array, tabulated: Array, *, tell: bool = True
) -> Iterator[Finding]:
    """`used` are the groups entered that give an estimate, and `tabulated` all that could."""
    first, *_others, last = five_year_labels(tabulated)
    message = _("Ningún grupo da una estimación; el método va de {first} a {last}.")
    yield refuse(not used.size, "no-groups", message.fill(first=first, last=last), at=table)
    left_out = ", ".join(five_year_labels(np.setdiff1d(groups_of(data, table), used)))
    message = _("El método no tiene coeficientes para {groups}, que no se usa.", groups=left_out)
    yield note(tell and bool(left_out), "groups-left-out", message)


async def ask_groups(
    ask: Ask, table: Table, key: Groups, starts: Array, ends: Array, usual_start: float = 0
) -> Array:
    """A run of groups that begins at one of `starts`, and ends at one of `ends`."""
    ask.data.bring_back(table)
    had = ask.data[key] if ask.data.has(key) else np.array([usual_start, ends[-1]])
    first = float(starts[0])
    if len(starts) > 1:
        labels = dict(zip(starts.tolist(), five_year_labels(starts), strict=True))
        which = Choice(f"{table.key}.first-row", _("Primer grupo"), labels)
        stored = float(np.clip(had[0], starts[0], starts[-1]))
        first = await ask.choose(which, which.label, stored=stored)
    least, most = max(first, float(ends[0])), float(max(ends[-1], had[-1]))
    prompt = _("El último grupo empieza en ({least} a {most}):")
    last = await ask.number(
        Number(f"{table.key}.last-row", prompt, least=least, most=most, whole=True),
        prompt.fill(least=f"{least:g}", most=f"{most:g}"),
        stored=max(least, float(had[-1])),
        objection=lambda age: _("Debe ser múltiplo de 5.") if age % 5 else None,
    )
    return np.arange(first, last + 1, 5)
