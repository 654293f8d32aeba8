"""The children's sex, which decides the model tables that their mortality is compared with."""

from pandem.forms import Choice, Number
from pandem.language import _
from pandem.methods.coale_demeny import SEX_RATIO_AT_BIRTH

SEX = Choice(
    "sex",
    _("Sexo de los hijos"),
    {"male": _("Hombres"), "female": _("Mujeres"), "both": _("Ambos sexos")},
    default="both",
)
SEX_RATIO = Number(
    "sex_ratio_at_birth",
    _("Niños por cada niña al nacer"),
    default=SEX_RATIO_AT_BIRTH,
    least=0.8,
    most=1.3,
    extra=True,
    applies=lambda data: data[SEX] == "both",
)
