"""Why a recipe cannot be followed."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar

from pandem.forms.tabulations import Sex, Topic
from pandem.language import Label, Problem, Text, _

T = TypeVar("T")
P = ParamSpec("P")

WHOSE: dict[Sex, Label] = {"female": _("mujeres"), "male": _("hombres"), "both": _("ambos sexos")}
TOPIC_NAMES: dict[Topic, Label] = {
    "persons": _("población"),
    "ever_married": _("alguna vez unidos"),
    "married": _("en unión"),
    "widowed": _("viudez del primer cónyuge"),
    "mothers": _("madres"),
    "parity_not_stated": _("hijos no declarados"),
    "children_ever_born": _("hijos tenidos"),
    "children_surviving": _("hijos sobrevivientes"),
    "births": _("nacimientos del último año"),
    "first_births": _("primeros nacimientos"),
    "mother_alive": _("madre viva"),
    "mother_dead": _("madre muerta"),
    "father_alive": _("padre vivo"),
    "father_dead": _("padre muerto"),
}
OTHER_AGES = _("Los grupos de edad no son los que el método necesita.")
ONE_CENSUS = _("Hacen falta dos censos.")
OTHER_INTERVAL = _("Los censos deben estar a 5 o a 10 años uno del otro.")
OTHER_YEARS = _("Faltan años del registro de nacimientos o de defunciones.")


class Lacking(Problem):
    """The tables or the known facts cannot give what a recipe needs."""

    def __init__(self, message: Text) -> None:
        super().__init__("lacking", message)


def absent(what: Label) -> Text:
    return _("Falta un dato: {what}.", what=what)


def with_detail(label: Label, detail: Label) -> Text:
    return _("{title}, {detail}", title=label, detail=detail)


def need(value: T | None, otherwise: Text) -> T:
    if value is None:
        raise Lacking(otherwise)
    return value


def maybe(get: Callable[P, T], *arguments: P.args, **named: P.kwargs) -> T | None:
    try:
        return get(*arguments, **named)
    except Lacking:
        return None
