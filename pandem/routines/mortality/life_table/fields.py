"""The life table's options and columns."""

import numpy as np

from pandem.forms import (
    Choice,
    Count,
    Data,
    Figure,
    Number,
    OpenAges,
    Option,
    Origin,
    Proportion,
    Table,
)
from pandem.forms.families import FAMILY_NAMES
from pandem.language import _
from pandem.methods.arrays import Array
from pandem.methods.life_table import open_group_formulas
from pandem.routines.options import SEX


def _imported_input(data: Data) -> str:
    """A published life table has rates beside its probabilities, and the latter come first."""
    from_five = (data[AGE] >= 5) & (data[AGE] < data[AGE][-1])
    if not np.isnan(data[QX][..., from_five]).all():
        return "probabilities"
    if data.has(QX_1) or data.has(QX_2):
        return "two-probabilities"
    if data.has(POPULATION) and data.has(DEATHS):
        return "counts"
    if data.has(MX):
        return "rates"
    return "counts" if data.has(POPULATION) or data.has(DEATHS) else "probabilities"


def _imported_closure(data: Data) -> str | None:
    """A register as it comes, with no probabilities, is closed by its own last rate."""
    return "rate" if data[INPUT] in FROM_RATES and not data.has(QX) else None


def _from_rates(data: Data) -> bool:
    return data[INPUT] in FROM_RATES


def _needs_a_model(data: Data) -> bool:
    has_child_factor = has_single_years(data) or data.has(CHILD_SEPARATION)
    return not (data.has(INFANT_SEPARATION) and has_child_factor)


INPUT: Choice[str] = Choice(
    "input",
    _("Tipo de datos"),
    {
        "rates": _("tasas m(x,n)"),
        "counts": _("población N(x,n) y defunciones D(x,n)"),
        "probabilities": _("q(x,n) para toda la tabla"),
        "two-probabilities": _("q(x,n) de dos momentos para interpolar"),
    },
    default="probabilities",
    imported=_imported_input,
)
FACTOR = Number("factor", _("Factor de corrección"), default=1, above=0, applies=_from_rates)
WEIGHT = Number(
    "weight",
    _("Peso de la interpolación"),
    least=0,
    most=1,
    optional=True,
    applies=lambda data: data[INPUT] == "two-probabilities",
)
FAMILY = Choice(
    "family",
    _("Modelo"),
    {name: FAMILY_NAMES[name] for name in ("west", "north", "east", "south")},
    applies=_needs_a_model,
)
INFANT_SEPARATION = Number("infant_separation", "f(0)", least=0, most=1, optional=True)
CHILD_SEPARATION = Number(
    "child_separation",
    "K",
    least=0,
    most=4,
    optional=True,
    applies=lambda data: not has_single_years(data),
)
PERSON_YEARS = Choice(
    "person_years",
    _("Cálculo de L(x,n)"),
    {"trapezoid": "L(x,n) = (l(x)+l(x+n)) * n/2", "rates": "L(x,n) = d(x,n)/m(x,n)"},
)
OPEN_GROUP = Choice(
    "open_group",
    _("Cálculo de L(x+)"),
    {
        "ortega": "Ortega",
        "coale-demeny": "Coale-Demeny",
        "given": _("ingresa L(x+) directamente"),
        "limit-age": "L(x+) = (w-x)/2 * l(x)",
    },
    added={"rate": "L(x+) = l(x)/m(x+)"},
    imported=_imported_closure,
)
OPEN_PERSON_YEARS = Number(
    "open_person_years",
    "L(x+)",
    above=0,
    optional=True,
    applies=lambda data: data[OPEN_GROUP] == "given",
)
LIMIT_AGE = Number(
    "limit_age",
    _("Edad límite w"),
    default=100,
    applies=lambda data: data[OPEN_GROUP] == "limit-age",
)
CONSTANTS = Choice(
    "constants",
    _("Constantes de Coale-Demeny"),
    {"corrected": _("corregidas"), "manual": _("como las imprime el manual de 1986")},
    extra=True,
)
OPTIONS: list[Option] = [
    INPUT,
    FACTOR,
    WEIGHT,
    SEX,
    FAMILY,
    INFANT_SEPARATION,
    CHILD_SEPARATION,
    PERSON_YEARS,
    OPEN_GROUP,
    OPEN_PERSON_YEARS,
    LIMIT_AGE,
    CONSTANTS,
]

FROM_RATES = ("rates", "counts")
BY_FORMULA = ("ortega", "coale-demeny")


def table_ages(single_years: bool, open_age: float) -> Array:
    return np.array([*range(5 if single_years else 2), *np.arange(5, open_age + 1, 5)], dtype=float)


def _is_regular(ages: Array) -> bool:
    patterns = (table_ages(single_years, ages[-1]) for single_years in (True, False))
    return ages[-1] >= 10 and any(np.array_equal(ages, pattern) for pattern in patterns)


AGE = OpenAges(
    _is_regular,
    _(
        "Las edades deben ser 0, 1, 5, 10... o 0, 1, 2, 3, 4, 5, 10..., "
        "hasta un grupo abierto de 10 o más."
    ),
)
QX = Proportion("qx", "q(x,n)", optional=True, origin=Origin.ESTIMATES)
MX = Figure("mx", "m(x,n)", optional=True, origin=Origin.ESTIMATES)
POPULATION = Count("population", "N(x,n)", optional=True)
DEATHS = Count("deaths", "D(x,n)", optional=True, origin=Origin.DEATHS)
QX_1 = Proportion("qx_1", "q0(x,n)", optional=True, origin=Origin.ESTIMATES)
QX_2 = Proportion("qx_2", "qt(x,n)", optional=True, origin=Origin.ESTIMATES)
MORTALITY = Table("mortality", [AGE], [QX, MX, POPULATION, DEATHS, QX_1, QX_2])
WAYS: list[list[Figure]] = [[POPULATION, DEATHS], [MX], [QX], [QX_1, QX_2]]

# For each input, its columns in the order of entry, and whether each is for the ages under five.
COLUMNS: dict[str, list[tuple[Figure, bool]]] = {
    "rates": [(QX, True), (MX, False)],
    "counts": [(QX, True), (POPULATION, False), (DEATHS, False)],
    "probabilities": [(QX, True), (QX, False)],
    "two-probabilities": [(QX_1, True), (QX_1, False), (QX_2, True), (QX_2, False)],
}


def has_single_years(data: Data) -> bool:
    return 2 in data[AGE]


def rate_columns(data: Data) -> list[Figure]:
    """Where the death rates are. With probabilities, only the open group's can be of use."""
    has_counts = data.has(DEATHS) and not data.has(MX)
    by_counts = data[INPUT] == "counts" if _from_rates(data) else has_counts
    return [POPULATION, DEATHS] if by_counts else [MX]


def as_printed(data: Data) -> bool:
    return data[CONSTANTS] == "manual"


def formulas(data: Data, name: str) -> dict[int, tuple[float, float]]:
    return open_group_formulas(name, as_printed_in_1986=as_printed(data))
