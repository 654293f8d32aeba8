"""What the routines that go by duration of marriage have in common."""

from pandem.forms import Count, Number, Origin
from pandem.language import _
from pandem.routines.fertility import factor

AVERAGED = factor.groups_option("average_durations", _("Duraciones que se promedian"), (0, 5, 10))
POPULATION = Number("population", _("Población total"), above=0, is_count=True, optional=True)
HEAD = _("DURACIÓN")
AXIS = _("Años desde la primera unión")


def women_and_children(*, optional: bool = False) -> tuple[Count, Count]:
    women = Count(
        "women",
        _("Mujeres unidas"),
        optional=optional,
        heads=r"^(?!.*\b(hij|filh|child|naci|nasc|birth)).*\b(casadas|unidas|married)\b",
    )
    children = Count(
        "children_ever_born", _("Hijos tenidos"), optional=optional, origin=Origin.CHILDREN_BORN
    )
    return women, children
