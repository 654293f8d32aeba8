"""The children's sex, which decides the model tables that their mortality is compared with."""

from pandem.forms import Choice
from pandem.language import _
from pandem.routines.options import sex_ratio_option

SEX = Choice(
    "sex",
    _("Sexo de los hijos"),
    {"male": _("Hombres"), "female": _("Mujeres"), "both": _("Ambos sexos")},
    default="both",
)
SEX_RATIO = sex_ratio_option(lambda data: data[SEX] == "both", most=1.3)
