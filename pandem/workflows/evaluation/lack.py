"""Why a method cannot run."""

from pandem.language import Label, Problem, _


class Lack(Problem):
    """What a method needs and the folder does not have."""

    def __init__(self, what: Label) -> None:
        super().__init__("lacking", _("Falta: {what}.", what=what))
