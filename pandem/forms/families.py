"""The names of Coale and Demeny's four families of model life tables."""

from pandem.language import _

FAMILY_NAMES = {"north": _("Norte"), "south": _("Sur"), "east": _("Este"), "west": _("Oeste")}
