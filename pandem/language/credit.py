"""The line that names our version where `--classic` shows that of 1985."""

from pandem.language.text import _
from pandem.version import DISTRIBUTION, VERSION

CREDIT = _("Recreación independiente: {name} {version}", name=DISTRIBUTION, version=VERSION)
