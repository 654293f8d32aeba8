"""What the routines that end in a logit life table share: its standard, steps and reading."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Data,
    Feed,
    Finding,
    Origin,
    Points,
    Proportion,
    Table,
    Taken,
    diagnose,
    in_rows,
    refuse,
    warn,
)
from pandem.forms.families import FAMILY_NAMES
from pandem.forms.findings import Place
from pandem.language import Label, _
from pandem.methods.abridged import Abridged
from pandem.methods.arrays import Array, per_row, previous
from pandem.methods.logits import (
    INFANT_SEPARATION,
    STANDARD_AGES,
    custom_standard,
    logit_survivors,
    standard,
    standard_at,
)
from pandem.report import Block, Step, Term
from pandem.routines.asking import ask_table
from pandem.routines.equations import step
from pandem.routines.models.abridged_table import AGE, figure, terms_of
from pandem.routines.offers import WholeLifeTable
from pandem.routines.options import Applies

PLAUSIBLE_BETAS = (0.7, 1.3)
NOTABLE_TWIST = 0.1
MANUAL_X = _("Manual X, cap. VI; umbral propio")

STANDARD_AGE = Points("age", AGE, room=20)
STANDARD_LX = Proportion("lx", "l(x)", origin=Origin.ESTIMATES)
OWN_STANDARD = Table("standard", [STANDARD_AGE], [STANDARD_LX], optional=True)


def _taken_as_standard(data: Data, offer: WholeLifeTable) -> Taken:
    rows = np.isin(offer.ages, STANDARD_AGES)
    return {STANDARD_AGE: offer.ages[rows], STANDARD_LX: offer.lx[rows]}


STANDARD_FEED = Feed(WholeLifeTable, [STANDARD_AGE, STANDARD_LX], _taken_as_standard)


def standard_option(applies: Applies = lambda data: True) -> Choice[str]:
    families = {key: _("modelo {family}", family=name) for key, name in FAMILY_NAMES.items()}
    values = {"general": _("general de Brass"), **families, "custom": _("tabla propia")}
    return Choice("standard", _("Estándar"), values, applies=applies)


def is_custom(data: Data, option: Choice[str]) -> bool:
    return option.applies(data) and data[option] == "custom"


def standard_name(data: Data, option: Choice[str]) -> Label:
    return _("Estándar: {name}", name=option.values[data[option]])


async def ask_own_standard(ask: Ask, option: Choice[str]) -> None:
    if is_custom(ask.data, option):
        heading = _("Tabla que sirve de estándar, con l(0) = 1")
        await ask_table(ask, OWN_STANDARD, [STANDARD_LX], heading=heading)
    else:
        ask.data.put_aside(OWN_STANDARD)


def check_ages(data: Data, key: Points) -> Finding:
    odd = (data[key] < STANDARD_AGES[0]) | (data[key] > STANDARD_AGES[-1])
    return refuse(in_rows(data, odd), "age-out-of-range", _("Debe estar entre 1 y 99."), at=key)


def check_probabilities(data: Data, column: Proportion) -> Finding:
    message = _("Debe ser mayor que 0 y menor que 1.")
    return refuse((data[column] == 0) | (data[column] == 1), "not-between", message, at=column)


def check_standard(data: Data, option: Choice[str]) -> Iterator[Finding]:
    if not is_custom(data, option):
        message = _("Esta tabla no se usa con las opciones elegidas.")
        yield warn(data.has(OWN_STANDARD), "unused-table", message, at=option)
        return
    message = _("Un estándar propio necesita su tabla, con dos edades al menos.")
    yield refuse(data.length(OWN_STANDARD) < 2, "short-standard", message, at=OWN_STANDARD)
    ages, lx = data[STANDARD_AGE], data[STANDARD_LX]
    yield check_ages(data, STANDARD_AGE)
    message = _("Las edades del estándar van de menor a mayor.")
    yield refuse(in_rows(data, ages < previous(ages)), "ages-unsorted", message, at=STANDARD_AGE)
    yield check_probabilities(data, STANDARD_LX)
    message = _("El estándar debe bajar de cada edad a la siguiente.")
    yield refuse(lx >= previous(lx), "standard-not-falling", message, at=STANDARD_LX)


def logits_of(data: Data, option: Choice[str]) -> Array:
    if is_custom(data, option):
        return custom_standard(data[STANDARD_AGE], data[STANDARD_LX])
    return standard(data[option])


def nearest_family(data: Data, option: Choice[str]) -> str:
    """The general standard is much like the West."""
    return data[option] if data[option] in FAMILY_NAMES else "west"


def check_beta(beta: Array, table: Abridged, at: Place) -> Iterator[Finding]:
    message = _("No resulta una beta positiva: la supervivencia no bajaría con la edad.")
    yield refuse(~(beta > 0), "beta-not-positive", message, at=at)
    least, most = PLAUSIBLE_BETAS
    message = _(
        "Beta vale {beta:.2f}, fuera de {least} a {most}: el estándar o los datos no convienen, "
        "y las edades mayores no son fiables (llegaría a los 80 años el {old:.0f}%).",
        least=least,
        most=most,
    )
    odd = (beta < least) | (beta > most)
    yield warn(odd, "implausible-beta", message, beta=beta, old=100 * table.survivors(80))


def parameters(alpha: Array, beta: Array) -> Iterator[Block]:
    yield from figure("alpha", _("Alfa"), alpha, 4)
    yield from figure("beta", _("Beta"), beta, 4)


def table_steps(alpha: Array, beta: Array, logits: Array, table: Abridged) -> Iterator[Step]:
    ages, by_year = table.ages, logit_survivors(alpha, beta, logits)
    ends = np.append(ages[1:], np.inf)
    inside = (ages[:, None] < STANDARD_AGES) & (ends[:, None] > STANDARD_AGES)
    terms = terms_of(table) | {
        "a": Term(per_row(alpha)),
        "b": Term(per_row(beta)),
        "Ys(x)": Term(standard_at(logits, ages)),
        "S": Term(by_year @ inside.T, 5),
    }
    first, is_open = ages == 0, ages == ages[-1]
    text = _("Raíz de la tabla: los nacimientos de una generación imaginaria.")
    yield step("lx", text, "l(x) = 1", terms, first)
    text = _(
        "Sobrevivientes: se deshace el logito que alfa (a) y beta (b) dan al del estándar, Ys."
    )
    yield step("lx", text, "l(x) = 1 / (1 + exp(2 * ({a} + {b} * {Ys(x)})))", terms, ~first)
    text = _("Años vividos: los que mueren en su primer año viven menos de la mitad de él.")
    equation = f"L(x,n) = {INFANT_SEPARATION} + {1 - INFANT_SEPARATION:g} * {{l(x+n)}}"
    yield step("Lx", text, equation, terms, first)
    text = _("Años vividos, año por año. S suma l en las edades enteras del interior del grupo.")
    yield step("Lx", text, "L(x,n) = {l(x)} / 2 + {S} + {l(x+n)} / 2", terms, ~first & ~is_open)
    text = _("Años vividos en el grupo abierto. S suma l de 81 a 99 años; nadie llega a 100.")
    yield step("Lx", text, "L(x,n) = {l(x)} / 2 + {S}", terms, is_open)


def beta_diagnosis(beta: Array) -> Iterator[Finding]:
    message = _("Beta es cercana a 1: el reparto de la mortalidad por edad es el del estándar.")
    yield diagnose(abs(beta - 1) <= NOTABLE_TWIST, "standard-shape", message, MANUAL_X)
    message = _("Beta es menor que 1: frente al estándar, mueren más niños y menos adultos.")
    yield diagnose(beta < 1 - NOTABLE_TWIST, "flatter-than-standard", message, MANUAL_X)
    message = _("Beta es mayor que 1: frente al estándar, mueren menos niños y más adultos.")
    yield diagnose(beta > 1 + NOTABLE_TWIST, "steeper-than-standard", message, MANUAL_X)
