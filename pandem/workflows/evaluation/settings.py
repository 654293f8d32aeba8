"""What an evaluation must be told, since no table says it."""

from collections.abc import Mapping
from itertools import pairwise

from pandem.forms import Choice, Data, Flag, Form, Number, Numbers, Option
from pandem.language import Problem, Text, _
from pandem.workflows.comparison.series import AS_STORED
from pandem.workflows.comparison.series import FAMILY as COMPARED_FAMILY

_EARLIEST, _LATEST = 1800, 2200


class Dates(Numbers):
    """One or two, the earlier first."""

    def fault(self, value: tuple[float, ...]) -> Text | None:
        if len(value) > 2 or not all(_EARLIEST <= date <= _LATEST for date in value):
            return _("Deben ser una o dos fechas, como 30/06/2020 o 2020.5.")
        if any(later <= earlier for earlier, later in pairwise(value)):
            return _("La primera fecha debe ser anterior a la segunda.")
        return super().fault(value)


class CensusDates(Dates):
    def fault(self, value: tuple[float, ...]) -> Text | None:
        if len({date // 1 for date in value}) < len(value):
            return _("Los dos censos deben ser de años distintos.")
        return super().fault(value)


CENSUS_DATES = CensusDates("census_dates", _("Fechas de los censos"), optional=True)
UNDATED = Choice(
    "undated",
    _("Censo de las tablas sin año"),
    {"unknown": _("no se sabe"), "first": _("el primero"), "last": _("el último")},
)
FAMILY = Choice(
    "family",
    COMPARED_FAMILY.label,
    {key: name for key, name in COMPARED_FAMILY.values.items() if key != AS_STORED},
    default="west",
)
UN_FAMILY = Choice(
    "un_family",
    _("Modelo de las Naciones Unidas"),
    {
        "latin-american": _("Latinoamericano"),
        "chilean": _("Chileno"),
        "south-asian": _("Sur de Asia"),
        "far-eastern": _("Lejano Oriente"),
        "general": _("General"),
    },
)
BIRTHS_SOURCE = Choice(
    "births_source",
    _("Origen de los nacimientos"),
    {"table": _("el que diga cada tabla"), "census": _("el censo"), "registers": _("el registro")},
)
MOTHERS_AGE = Number(
    "mothers_mean_age", _("Edad media de las madres"), least=15, most=50, optional=True
)
FATHERS_AGE = Number(
    "fathers_mean_age", _("Edad media de los padres"), least=20, most=55, optional=True
)
DEATHS_DATES = Dates(
    "deaths_dates", _("Inicio y fin de las defunciones sin año"), length=2, optional=True
)
DEATHS_ARE = Choice(
    "deaths_are",
    _("Esas defunciones son"),
    {"unknown": _("no se sabe"), "total": _("el total"), "yearly": _("el promedio anual")},
)
DECIMAL = Choice(
    "decimal",
    _("Separador decimal"),
    {"table": _("el que diga cada tabla"), "point": _("punto"), "comma": _("coma")},
)
PRORATE = Flag("prorate", _("Repartir la edad ignorada"))

OPTIONS: list[Option] = [
    *(CENSUS_DATES, UNDATED, FAMILY, UN_FAMILY, BIRTHS_SOURCE, MOTHERS_AGE, FATHERS_AGE),
    *(DEATHS_DATES, DEATHS_ARE, DECIMAL, PRORATE),
]
FORM = Form(OPTIONS, [])


def settings_of(given: Mapping[str, object]) -> Data:
    settings = Data(FORM)
    for option in OPTIONS:
        settings.set(option, given.get(option.key))
        if settings.has(option) and (fault := option.fault(settings.options[option.key])):
            raise Problem("usage", _("--set {key}: {cause}", key=option.key, cause=fault))
    return settings


def named(option: Option) -> Text:
    """As both the screen and `--set` know it."""
    return _("«{label}» ({name})", label=option.label, name=option.key)
