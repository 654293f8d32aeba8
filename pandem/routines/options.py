"""The options that routines of several subjects share, such as sex, family, level and dates."""

from collections.abc import Callable

from pandem.forms import Choice, Data, Number, Numbers, Option
from pandem.forms.families import FAMILY_NAMES
from pandem.language import Label, _
from pandem.methods.coale_demeny import SEX_RATIO_AT_BIRTH
from pandem.methods.model_tables import LAST_LEVEL

Applies = Callable[[Data], bool]
SEX_NAMES = {"female": _("mujeres"), "male": _("hombres"), "both": _("ambos sexos")}

EARLIEST_YEAR, LATEST_YEAR = 1000, 3000


def family_option(applies: Applies = lambda data: True) -> Choice[str]:
    return Choice("family", _("Modelo"), FAMILY_NAMES, default="west", applies=applies)


def sex_ratio_option(applies: Applies = lambda data: True, most: float = 1.5) -> Number:
    return Number(
        "sex_ratio_at_birth",
        _("Niños por cada niña al nacer"),
        default=SEX_RATIO_AT_BIRTH,
        least=0.8,
        most=most,
        extra=True,
        applies=applies,
    )


def level_option(
    key: str, label: Label, applies: Applies = lambda data: True, *, extra: bool = False
) -> Number:
    return Number(key, label, least=1, most=LAST_LEVEL, optional=True, extra=extra, applies=applies)


def date_option(key: str, label: Label, *, extra: bool = False) -> Number:
    return Number(key, label, least=EARLIEST_YEAR, most=LATEST_YEAR, optional=True, extra=extra)


SEX = Choice(
    "sex", _("Sexo"), {"both": _("ambos sexos"), "male": _("hombres"), "female": _("mujeres")}
)
FAMILY = family_option()
FAMILY_TO_COMPARE = Choice(
    "family", _("Modelo, para comparar"), FAMILY_NAMES, default="west", extra=True
)
FIT_AGES = Numbers("fit_ages", _("Edades del ajuste"), optional=True, extra=True)


def idle(data: Data, *options: Option) -> list[Option]:
    return [option for option in options if not option.applies(data)]
