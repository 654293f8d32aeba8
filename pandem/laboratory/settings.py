"""What can be chosen of a population and of its errors. Shares are per cent."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from pandem.forms import Choice, Data, Finding, Form, Number, Option, check_fields, refuse
from pandem.forms.document import from_document
from pandem.language import Label, _

TOTAL_FERTILITY = Number("total_fertility", _("Hijos por mujer"), default=6, least=1, most=9)
LEVEL = Number("level", _("Nivel de Coale y Demeny"), default=13, least=1, most=24)
FAMILY = Choice(
    "family",
    _("Modelo de Coale y Demeny"),
    {"west": _("Oeste"), "north": _("Norte"), "south": _("Sur"), "east": _("Este")},
)
BIRTH_CONTROL = Number(
    "birth_control", _("Control de la fecundidad (m)"), default=0.2, least=0, most=2.5
)
MARRIAGE_AGE = Number(
    "marriage_age", _("Edad media de las mujeres al unirse"), default=20.5, least=16, most=28
)
EVER_MARRYING = Number(
    "ever_marrying", _("Personas que llegan a unirse, %"), default=95, least=50, most=100
)
SPOUSE_GAP = Number("spouse_gap", _("Años que el esposo es mayor"), default=4, least=0, most=10)
FERTILITY_DECLINE = Number(
    "fertility_decline", _("Baja de la fecundidad por década"), default=0, least=-1, most=2
)
LEVEL_GAIN = Number("level_gain", _("Niveles ganados por década"), default=0, least=-4, most=4)
TREND_YEARS = Number(
    "trend_years", _("Años que llevan los cambios"), default=30, least=1, most=70, whole=True
)
MIGRATION = Number("migration", _("Migración neta anual, por mil"), default=0, least=-20, most=20)
YEAR = Number("year", _("Año del último censo"), default=1980, least=1900, most=2100, whole=True)
CENSUSES = Choice("censuses", _("Censos"), {1: _("uno"), 2: _("dos")}, default=2)
INTERVAL = Choice(
    "interval", _("Intervalo entre los censos"), {5: _("5 años"), 10: _("10 años")}, default=10
)
SIZE = Number("size", _("Habitantes, para sortear"), least=500, most=2e9, whole=True, optional=True)


def _error(key: str, label: Label, least: float = 0, most: float = 90) -> Number:
    return Number(key, label, default=0, least=least, most=most)


CHILDREN_OMITTED = _error("children_omitted", _("Hijos omitidos a los 50 años, %"), most=50)
DEAD_OMITTED = _error("dead_children_omitted", _("Hijos muertos omitidos, %"))
NOT_STATED = _error("parity_not_stated", _("Mujeres que no declaran sus hijos, %"), most=50)
CHILDLESS_NOT_STATED = _error("childless_not_stated", _("Sin hijos, anotadas como «ignorado», %"))
REFERENCE_PERIOD = Number(
    "reference_period", _("Meses que cubre el «último año»"), default=12, least=6, most=18
)
AGE_HEAPING = _error("age_heaping", _("Edades redondeadas a 0 o 5, %"), most=100)
AGE_OVERSTATEMENT = _error("age_overstatement", _("Mayores de 50 que se suman 5 años, %"))
UNDERCOUNT = _error("undercount", _("Omisión del último censo, %"), most=50)
FIRST_UNDERCOUNT = _error("first_undercount", _("Omisión del primer censo, %"), most=50)
CHILD_UNDERCOUNT = _error("child_undercount", _("Omisión adicional de 0 a 4 años, %"), most=50)
DEATHS_UNREGISTERED = _error("deaths_unregistered", _("Defunciones sin registrar, %"))
BIRTHS_UNREGISTERED = _error("births_unregistered", _("Nacimientos sin registrar, %"))
ADOPTION = _error("adoption", _("Niños huérfanos que pasan por no serlo, %"), most=100)

POPULATION: list[Option] = [
    *(TOTAL_FERTILITY, BIRTH_CONTROL, FERTILITY_DECLINE),
    *(MARRIAGE_AGE, EVER_MARRYING, SPOUSE_GAP),
    *(FAMILY, LEVEL, LEVEL_GAIN, TREND_YEARS, MIGRATION),
    *(YEAR, CENSUSES, INTERVAL, SIZE),
]
ERRORS: list[Option] = [
    *(CHILDREN_OMITTED, DEAD_OMITTED, NOT_STATED, CHILDLESS_NOT_STATED),
    *(REFERENCE_PERIOD, AGE_HEAPING, AGE_OVERSTATEMENT),
    *(UNDERCOUNT, FIRST_UNDERCOUNT, CHILD_UNDERCOUNT, DEATHS_UNREGISTERED, BIRTHS_UNREGISTERED),
    ADOPTION,
]


class Country(NamedTuple):
    """Round figures in the manner of a time and place; they are no estimate of any country."""

    label: Label
    settings: Mapping[Option, object]


COUNTRIES = {
    "stable": Country(_("una población estable, sin errores"), {}),
    "latin-america-1970": Country(
        _("América Latina hacia 1970"),
        {
            **{YEAR: 1970, TOTAL_FERTILITY: 5.5, FERTILITY_DECLINE: 0.5, BIRTH_CONTROL: 0.4},
            **{FAMILY: "south", LEVEL: 17, LEVEL_GAIN: 2, TREND_YEARS: 20, MARRIAGE_AGE: 21.5},
            **{CHILDREN_OMITTED: 5, REFERENCE_PERIOD: 10.5, AGE_HEAPING: 15, AGE_OVERSTATEMENT: 10},
            **{UNDERCOUNT: 5, FIRST_UNDERCOUNT: 6, CHILD_UNDERCOUNT: 5, ADOPTION: 30},
            **{DEATHS_UNREGISTERED: 25, BIRTHS_UNREGISTERED: 15},
        },
    ),
    "latin-america-today": Country(
        _("América Latina hoy"),
        {
            **{YEAR: 2020, TOTAL_FERTILITY: 1.9, FERTILITY_DECLINE: 0.7, BIRTH_CONTROL: 1.2},
            **{LEVEL: 23.5, LEVEL_GAIN: 1.3, TREND_YEARS: 55, MARRIAGE_AGE: 23, MIGRATION: -1.5},
            **{EVER_MARRYING: 88, REFERENCE_PERIOD: 11, AGE_HEAPING: 3, AGE_OVERSTATEMENT: 3},
            **{UNDERCOUNT: 4, FIRST_UNDERCOUNT: 3, CHILD_UNDERCOUNT: 4, ADOPTION: 15},
            **{DEATHS_UNREGISTERED: 8, BIRTHS_UNREGISTERED: 3},
        },
    ),
}
COUNTRY = Choice("country", _("País de partida"), {k: own.label for k, own in COUNTRIES.items()})
FORM = Form([COUNTRY, *POPULATION, *ERRORS], [])


def settings_of(chosen: Mapping[str, object]) -> Data:
    """Those of the `country`, but for the ones that are chosen. None gives one its default.

    A key that does not exist, or a value of the wrong kind, is a `Problem` that names it.
    """
    given = {key: value for key, value in chosen.items() if value is not None}
    data = from_document({"options": given}, FORM)
    for option, value in COUNTRIES[data[COUNTRY]].settings.items():
        if option.key not in chosen:
            data.set(option, value)
    return data


def check(data: Data) -> Iterator[Finding]:
    yield from check_fields(data)
    decades = data[TREND_YEARS] / 10
    for trend, now, sign in (FERTILITY_DECLINE, TOTAL_FERTILITY, 1), (LEVEL_GAIN, LEVEL, -1):
        before = data[now] + sign * data[trend] * decades
        message = _(
            "Hace {years:g} años, {key} habría sido {before:.1f}, y debe estar entre {least:g} y "
            "{most:g}.",
            years=data[TREND_YEARS],
            key=now.key,
            before=before,
            least=now.least,
            most=now.most,
        )
        is_impossible = not now.fault(data[now]) and bool(now.fault(before))
        yield refuse(is_impossible, "impossible-trend", message, at=trend)
