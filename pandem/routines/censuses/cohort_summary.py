"""What the two routines that summarise their cohorts' levels in one have in common."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from pandem.forms import Ask, Data, Feed, Finding, Numbers, diagnose, in_rows, refuse, warn
from pandem.language import Label, _, as_typed
from pandem.methods.arrays import Array, Mask
from pandem.report import Chart, Column, Gap, Step, Term, Toggle, Trace
from pandem.routines.asking import ask_options
from pandem.routines.censuses import level_table
from pandem.routines.censuses import two_populations as censuses
from pandem.routines.censuses.level_table import CHILD_LEVEL, SOURCE
from pandem.routines.censuses.two_populations import AGE
from pandem.routines.options import FAMILY

FEEDS: list[Feed[Any]] = [*censuses.FEEDS, censuses.SINGLE_YEARS_FEED, *level_table.FEEDS]
AVERAGED = _("Cohortes que dan el nivel")
FEWEST_LEVELS = 3
# The second census is taken to have missed this much more, to show what coverage does.
COVERAGE_LOST = 0.01


class Summary(NamedTuple):
    """The cohorts' `levels`, and the one `level` that those `chosen` give."""

    ages: Array
    levels: Array
    below: Mask
    above: Mask
    chosen: Mask
    level: Array

    @property
    def used(self) -> Mask:
        return self.chosen & ~np.isnan(self.levels)

    @property
    def clipped(self) -> Array:
        """With those off the scale at its ends."""
        return np.where(self.below, 1, np.where(self.above, 25, self.levels))


async def converse(ask: Ask) -> None:
    await censuses.ask_censuses(ask)
    await ask_options(ask, FAMILY, CHILD_LEVEL)


def check(data: Data, option: Numbers) -> Iterator[Finding]:
    yield from censuses.check_censuses(data)
    yield censuses.short_interval(censuses.whole_years(data))
    chosen = data[option] if data.has(option) else ()
    message = _("Hay un grupo repetido.")
    yield refuse(len(set(chosen)) < len(chosen), "repeated-group", message, at=option)


def doubts(data: Data, summary: Summary, option: Numbers) -> Iterator[Finding]:
    ages, table = summary.ages, data.form.table_of(AGE)
    message = _(
        "Indique cada grupo por su inicio, y elija entre estos: {groups}.",
        groups=", ".join(map(as_typed, ages)),
    )
    unknown = data.has(option) and not (data[option] and np.isin(data[option], ages).all())
    yield refuse(unknown, "no-such-group", message, at=option)
    message = _(
        "Ninguna de las cohortes elegidas tiene un nivel. Revise el orden de los censos y el "
        "intervalo; o elija otras cohortes, o descarte menos. Con una mortalidad muy baja, las "
        "tablas modelo no alcanzan."
    )
    yield refuse(
        np.isnan(summary.level), "no-level", message, at=option if data.has(option) else None
    )
    message = _("La cohorte no tiene nivel y se deja fuera, lo que puede sesgar el resultado.")
    dropped = in_rows(data, summary.chosen & np.isnan(summary.levels))
    yield warn(dropped, "level-left-out", message, at=table, ages=ages)
    count = summary.used.sum(-1)
    message = _(
        "El nivel sale de menos de {fewest} cohortes, y es poco seguro.", fewest=FEWEST_LEVELS
    )
    yield warn(count < FEWEST_LEVELS, "few-levels", message)


def level_columns(summary: Summary, *gaps: Gap) -> list[Column]:
    return [
        Column(
            "level",
            _("NIVEL"),
            summary.levels,
            2,
            [
                *gaps,
                Gap(summary.above, _("sobreviven más que en el nivel 25 del modelo.")),
                Gap(summary.below, _("sobreviven menos que en el nivel 1 del modelo.")),
            ],
        ),
        Column(None, _("SE USA"), np.where(summary.used, "*", "")),
    ]


def second_ages(ages: Array, years: int) -> Column:
    return Column(None, _("EDAD EN\nCENSO 2"), AGE.labels(ages + years))


def mean_step(summary: Summary, key: str | None) -> Step:
    terms = {
        "Z": Term(np.where(summary.used, summary.levels, 0).sum(-1), 2),
        "n": Term(summary.used.sum(-1), 0),
    }
    text = _("Nivel medio: los de las n cohortes marcadas con * suman Z.")
    return Step(key, text, "Nm", "{Z} / {n}", terms, Term(summary.level, 2), once=True)


def levels_chart(data: Data, summary: Summary, option: Numbers, caption: Label) -> Chart:
    """Points go in and out of `option` only if it is what chooses them."""
    ages, is_chosen = summary.ages, bool(data[option])
    line = np.broadcast_to(summary.level[..., None], summary.levels.shape)
    traces = [
        Trace(_("cohortes"), ages, summary.levels, "points", ~summary.used),
        Trace(_("nivel estimado"), ages, line, "line"),
    ]
    return Chart(
        _("Nivel de mortalidad de cada cohorte"),
        _("Edad en el censo 1"),
        _("Nivel"),
        traces,
        caption=caption,
        toggle=Toggle(option, ages.tolist()) if is_chosen else None,
    )


def spread(summary: Summary, widest: float) -> Iterator[Finding]:
    levels = np.where(summary.used, summary.levels, np.nan)
    least, most = np.fmin.reduce(levels, -1), np.fmax.reduce(levels, -1)
    close = _("Los niveles que se usan van de {least:.1f} a {most:.1f}: concuerdan entre sí.")
    wide = _(
        "Los niveles que se usan van de {least:.1f} a {most:.1f}, y con tanta dispersión el "
        "resultado es solo aproximado. Suele deberse a las edades mal declaradas, o a la migración."
    )
    several = summary.used.sum(-1) >= FEWEST_LEVELS
    for mask, code, sentence in (
        (several & (most - least <= widest), "levels-consistent", close),
        (most - least > widest, "levels-scattered", wide),
    ):
        yield diagnose(mask, code, sentence, SOURCE, least=least, most=most)


def sensitivity(level: Array, with_coverage_lost: Array) -> Finding:
    sentence = _(
        "El método supone la misma cobertura en los dos censos, y que no hay migración. Con un "
        "{percent:.0%} menos de personas en el segundo, el nivel sería {other:.1f}, y no "
        "{level:.1f}.",
        percent=COVERAGE_LOST,
    )
    known = ~np.isnan(with_coverage_lost)
    return diagnose(
        known, "coverage-matters", sentence, SOURCE, level=level, other=with_coverage_lost
    )
