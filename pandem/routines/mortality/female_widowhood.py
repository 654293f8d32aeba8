"""Adult male mortality from the proportions of women whose first husband is alive."""

from pandem.forms import Count, Origin
from pandem.language import _
from pandem.routines.mortality.relatives import Layout
from pandem.routines.mortality.widowhood import Widowhood

NOT_WIDOWED = Count("not_widowed", _("No Viudas"), optional=True, origin=Origin.SPOUSE_ALIVE)
WIDOWED = Count("widowed", _("Viudas"), optional=True, origin=Origin.SPOUSE_ALIVE)

LAYOUT = Layout(
    heading=_("MORTALIDAD ADULTA MASCULINA SEGÚN VIUDEZ FEMENINA"),
    age=_("Edad"),
    counts={NOT_WIDOWED: NOT_WIDOWED.label, WIDOWED: WIDOWED.label},
    proportion=_("NV(N-5)"),
    survival="L(N)/L(20)",
    level=_("N.C.D"),
    proportion_key="proportion_not_widowed",
    model_in_capitals=True,
)

ROUTINE = Widowhood("female", NOT_WIDOWED, WIDOWED, _("Entregue SMAM({sex})"), LAYOUT).routine()
