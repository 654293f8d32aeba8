"""A life table from children's l(z) and adults' l(x)/l(y). Reference: Manual X, chapter VI, C."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pandem.methods.abridged import Abridged
from pandem.methods.arrays import Array, Mask, following, per_row, ranks
from pandem.methods.averages import known_mean, mean_among
from pandem.methods.coale_demeny import ABRIDGED_AGES, Level
from pandem.methods.life_table import RADIX, close_by_formula, open_group_formulas
from pandem.methods.logits import logit, logit_survivors, logit_table, standard_at
from pandem.methods.model_tables import Model, read_at

MOST_ROUNDS = 1000
SETTLED = 1e-9


class Survival(NamedTuple):
    """l(x)/l(`from_age`), shape (..., ages)."""

    from_age: float
    ages: Array
    values: Array


@dataclass(frozen=True)
class LogitLink:
    """The last round began at `previous_beta`, and gave the adults' `lx`, `logit` and `betas`."""

    child_logit: Array
    child_standard: Array
    previous_beta: Array
    pivot_standard: Array
    pivot_survivors: Array
    lx: Array
    logit: Array
    standard: Array
    betas: Array
    averaged: Mask
    rounds: Array
    alpha: Array
    beta: Array
    table: Abridged


def link_by_logits(
    children: Survival,
    adults: Survival,
    logits: Array,
    *,
    drop_extremes: bool = False,
    most_rounds: int = MOST_ROUNDS,
) -> LogitLink:
    """Each area stops at the round in which its own beta settles."""
    child_logit = logit(children.values).mean(-1)
    child_standard = standard_at(logits, children.ages).mean(-1)
    pivot, standard = (standard_at(logits, x) for x in (np.array([adults.from_age]), adults.ages))
    start, rounds = np.ones_like(child_logit), np.ones_like(child_logit)
    while True:
        pivot_survivors = logit_survivors(child_logit - start * child_standard, start, pivot)
        lx = adults.values * pivot_survivors
        betas = (logit(lx) - per_row(child_logit)) / (standard - per_row(child_standard))
        averaged = _without_extremes(betas) if drop_extremes else np.full(betas.shape, True)
        beta = mean_among(betas, averaged)
        goes_on = (abs(beta - start) >= SETTLED) & (rounds < most_rounds)
        if not goes_on.any():
            break
        start, rounds = np.where(goes_on, beta, start), rounds + goes_on
    alpha = child_logit - beta * child_standard
    return LogitLink(
        child_logit=child_logit,
        child_standard=child_standard,
        previous_beta=start,
        pivot_standard=pivot[..., 0],
        pivot_survivors=pivot_survivors[..., 0],
        lx=lx,
        logit=logit(lx),
        standard=standard,
        betas=betas,
        averaged=averaged,
        rounds=rounds,
        alpha=alpha,
        beta=beta,
        table=logit_table(alpha, beta, logits),
    )


def _without_extremes(values: Array) -> Mask:
    rank = ranks(values)
    return np.asarray((rank > 0) & (rank < values.shape[-1] - 1))


@dataclass(frozen=True)
class LevelLink:
    """`adult_survival` is l(x)/l(y) at the table's ages, in the model of the adult level."""

    child_level: Array
    adult_level: Array
    pivot_survivors: Array
    adult_survival: Array
    table: Abridged


def mean_level(levels: Level) -> Array:
    """Of those that are on the scale."""
    return known_mean(levels.value)


def open_group_formula() -> tuple[float, float]:
    """Coale and Demeny's T(80) = a l(80) + b l(80)², on a radix of 1."""
    a, b = open_group_formulas("coale-demeny")[int(ABRIDGED_AGES[-1])]
    return a, b * RADIX


def link_by_levels(model: Model, child_level: Array, adult_level: Array, pivot: float) -> LevelLink:
    young = model.table(child_level)
    pivot_survivors = read_at(model.survivors(np.array([pivot])), child_level)
    adult_survival = read_at(model.survival(pivot, ABRIDGED_AGES), adult_level)
    lx = np.where(pivot >= ABRIDGED_AGES, young.lx, pivot_survivors * adult_survival)
    Lx = np.where(ABRIDGED_AGES < 5, young.Lx, 2.5 * (lx + following(lx)))
    Lx[..., -1] = close_by_formula(*open_group_formula())(lx[..., -1])
    table = Abridged(ABRIDGED_AGES, lx, Lx, young.childhood)
    return LevelLink(child_level, adult_level, pivot_survivors[..., 0], adult_survival, table)
