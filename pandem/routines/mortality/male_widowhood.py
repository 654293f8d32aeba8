"""Adult female mortality from the proportions of men whose first wife is alive."""

from pandem.forms import Count, Origin
from pandem.language import _
from pandem.routines.mortality.relatives import Layout
from pandem.routines.mortality.widowhood import Widowhood

NOT_WIDOWED = Count("not_widowed", _("No Viudos"), optional=True, origin=Origin.SPOUSE_ALIVE)
WIDOWED = Count("widowed", _("Viudos"), optional=True, origin=Origin.SPOUSE_ALIVE)

LAYOUT = Layout(
    heading=_("MORTALIDAD ADULTA FEMENINA SEGÚN VIUDEZ MASCULINA"),
    age=_("EDAD"),
    counts={NOT_WIDOWED: _("NO VIUDOS"), WIDOWED: _("VIUDOS")},
    proportion=_("NV(N-5)"),  # as the 1986 listing heads it, though it is NV(N)
    survival="L(N)/L(20)",
    level=_("N.CD"),
    proportion_key="proportion_not_widowed",
    model_in_capitals=True,
)

ROUTINE = Widowhood("male", NOT_WIDOWED, WIDOWED, _("Entregue SMA({sex})"), LAYOUT).routine()
