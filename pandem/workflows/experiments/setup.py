"""What an experiment is made from, said so that it can be made again."""

import random
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from pandem.forms import Data, Finding, Form, Number, Option, note
from pandem.forms.batch import Batch
from pandem.forms.options import as_stored
from pandem.laboratory import settings
from pandem.language import Label, _, current_language
from pandem.report import Block, Heading, Outcome, Remark, Section
from pandem.report.run import Run
from pandem.workflows.experiments.methods import main_trials
from pandem.workflows.laboratory import ERRORS, FORM, POPULATION, Experiment, Trial, settings_of

NAME = "lab"
SEED = Number("seed", _("Semilla del sorteo"), least=0, most=999_999_999, whole=True, optional=True)
DRAWS = Number("draws", _("Número de sorteos"), least=1, most=20_000, whole=True)
STUDENTS = Number("students", _("Número de estudiantes"), least=1, most=99, whole=True)
SETTINGS = [*POPULATION, *ERRORS]
_SAID_APART = settings.YEAR, settings.CENSUSES, settings.INTERVAL, settings.TREND_YEARS
_ALWAYS_SAID = settings.TOTAL_FERTILITY, settings.FAMILY, settings.LEVEL
_REPORTED = Form([*FORM.options, SEED, DRAWS, STUDENTS], [])


def any_seed() -> int:
    """Short enough to copy from a blackboard."""
    return random.randrange(1, 1_000_000)


def value_of(data: Data, option: Option) -> object:
    """None for a size that is not set."""
    return data[option] if data.has(option) or option.default is not None else None


def shown(data: Data, option: Option) -> str:
    if value_of(data, option) is None:
        return str(_("sin indicar"))
    return option.show(data[option])  # type: ignore[arg-type]


def typed(data: Data, option: Option) -> str:
    value = value_of(data, option)
    return "" if value is None else as_stored(value)


def differences(one: Data, other: Data) -> list[Option]:
    return [own for own in SETTINGS if value_of(one, own) != value_of(other, own)]


class Setup(NamedTuple):
    """`only` are the routines to try, or None for all. `detail` adds each variant and sex."""

    settings: Data
    seed: int
    only: Collection[str] | None = None
    detail: bool = False

    @property
    def has_chance(self) -> bool:
        return self.settings.has(settings.SIZE)

    @property
    def country(self) -> Label:
        return settings.COUNTRY.values[self.settings[settings.COUNTRY]]

    @property
    def changes(self) -> list[Option]:
        """From the named country."""
        named = settings_of({settings.COUNTRY.key: self.settings[settings.COUNTRY]})
        return differences(named, self.settings)

    def experiment(self) -> Experiment:
        return Experiment(self.settings, self.seed)

    def tried(self) -> "Tried":
        """With the main trial of each routine or, in `detail`, every one."""
        chosen = tuple((own.key, value_of(self.settings, own)) for own in FORM.options)
        only = None if self.only is None else tuple(self.only)
        return _tried(chosen, self.seed, only, self.detail, current_language())

    def without_chance(self) -> "Setup":
        return self._replace(settings=self.settings.with_option(settings.SIZE, None))

    def command(self, *more: str, seeded: bool = False) -> str:
        options = [settings.COUNTRY, *self.changes]
        words = [f"--set {own.key}={typed(self.settings, own)}" for own in options]
        words += [f"--seed {self.seed}"] * (seeded or self.has_chance)
        return " ".join([f"pandem {NAME}", *words, *more])

    def opening(self, heading: Label) -> Iterator[Block]:
        yield Heading(heading, _("País de partida: {country}", country=self.country))
        if changes := self.changes_in_words():
            yield Remark(changes)

    def closing(self) -> Iterator[Block]:
        """After the tables, so that a screen opens on them."""
        yield Section(_("EL PAÍS"))
        yield from described(self.settings)

    def changes_in_words(self) -> Label:
        changes = [f"{own.label}: {shown(self.settings, own)}" for own in self.changes]
        changes += [f"{SEED.label}: {self.seed}"] * self.has_chance
        return _("Cambios. {changes}.", changes="; ".join(changes)) if changes else ""

    def run(
        self,
        items: Iterable[Block | Finding],
        flags: Sequence[str] = (),
        counts: Mapping[Number, int] | None = None,
        *,
        seeded: bool = False,
    ) -> Run:
        """`flags` and `counts` complete the command. It is `seeded` if it draws without a size."""
        data, counts = Data(_REPORTED), counts or {}
        data.options = dict(self.settings.options)
        data.options |= {option.key: count for option, count in counts.items()}
        data.set(SEED, self.seed if seeded or self.has_chance else None)
        more = [f"--{option.key} {count}" for option, count in counts.items()]
        command = self.command(*flags, *more, seeded=seeded)
        again = note(True, "command", _("Para repetirlo: {command}", command=command))
        outcome = Outcome(data, [*items, again])
        return Run(NAME, _("Laboratorio"), NAME, Batch.of_one(data), [outcome])


class Tried(NamedTuple):
    experiment: Experiment
    trials: Sequence[Trial]


@lru_cache(4)
def _tried(
    chosen: tuple[tuple[str, object], ...],
    seed: int,
    only: tuple[str, ...] | None,
    detail: bool,
    language: str,
) -> Tried:
    """One country is compared with many. The titles of its data are in that `language`."""
    experiment = Experiment(settings_of(dict(chosen)), seed)
    trials = experiment.trials(only)
    return Tried(experiment, trials if detail else main_trials(trials))


def described(data: Data) -> Iterator[Remark]:
    """The main settings, and those that differ from a stable population without errors."""
    unusual = differences(settings_of({}), data)
    said = [*_ALWAYS_SAID, *(own for own in unusual if own not in _SAID_APART)]
    if data[settings.FERTILITY_DECLINE] or data[settings.LEVEL_GAIN] or data[settings.MIGRATION]:
        said.append(settings.TREND_YEARS)

    def listed(options: Sequence[Option]) -> str:
        return "; ".join(f"{own.label}: {shown(data, own)}" for own in options if own in said)

    last = data[settings.YEAR]
    censuses = _("Censo de {last:g}", last=last)
    if data[settings.CENSUSES] > 1:
        first = last - data[settings.INTERVAL]
        censuses = _("Censos de {first:g} y {last:g}", first=first, last=last)
    yield Remark(f"{censuses}. {listed(POPULATION)}.")
    errors = listed(ERRORS)
    yield Remark(_("Errores. {errors}.", errors=errors) if errors else _("Sin errores."))
