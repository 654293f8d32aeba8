"""A computation step by step: each formula, and then the same with one row's figures in it."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms.findings import Area
from pandem.language import Problem, _, quoted, rounded
from pandem.report.blocks import Step, Steps, Term
from pandem.report.figures import DASH
from pandem.report.outcome import Outcome

TERM = re.compile(r"\{([^{}]+)\}")


class Explain(NamedTuple):
    """A request for the steps of a row, or of the routine's usual one."""

    row: str | None = None


class Worked(NamedTuple):
    """The three sides of a step's equation."""

    text: str
    symbol: str
    formula: str
    filled: str
    result: str


class Explanation:
    """Of one listing, in one area."""

    def __init__(self, listing: Outcome, steps: Steps, area: Area) -> None:
        self.rows = [" ".join(str(label).split()) for label in steps.rows]
        self.usual_row = steps.usual_row
        with np.errstate(all="ignore"):
            self.steps = list(steps.steps())
        self._listing = listing
        self._area = area

    @classmethod
    def of(cls, listing: Outcome, area: Area = ()) -> "Explanation | None":
        steps = next((item for item in listing.items if isinstance(item, Steps)), None)
        return steps and cls(listing, steps, area)

    def row_named(self, name: str | None) -> int:
        """By its label, or by the age at which it begins."""
        if name is None:
            return self.usual_row
        wanted = re.findall(r"\d+", name)
        for row, label in enumerate(self.rows):
            if wanted and re.findall(r"\d+", label)[: len(wanted)] == wanted:
                return row
        message = _("--row: no hay una fila {name}; hay {rows}.", rows=", ".join(self.rows))
        raise Problem("usage", message.fill(name=quoted(name)))

    def heading(self, row: int) -> str:
        return str(_("PASO A PASO. Fila {row}", row=self.rows[row]))

    def figure(self, step: Step, term: Term, row: int) -> float:
        if step.once:
            return self._listing.figure(term.values, self._area)
        return float(self._listing.cells(term.values, len(self.rows), self._area)[row])

    def steps_in(self, row: int) -> list[Step]:
        return [step for step in self.steps if self.figure(step, Term(step.only), row)]

    def worked(self, row: int) -> Iterator[Worked]:
        return (self._worked(step, row) for step in self.steps_in(row))

    def _worked(self, step: Step, row: int) -> Worked:
        def text(term: Term) -> str:
            figure = self.figure(step, term, row)
            return rounded(figure, term.decimals) if math.isfinite(figure) else DASH

        def operand(name: re.Match[str]) -> str:
            shown = text(step.terms[name[1]])
            begins = name.string[: name.start()][-1:] in ("", "(")
            return (
                "?" if shown == DASH else f"({shown})" if shown[0] == "-" and not begins else shown
            )

        formula = step.formula.replace("*", "\u00d7")
        symbols, filled = TERM.sub(r"\1", formula), TERM.sub(operand, formula)
        return Worked(str(step.text), step.symbol, symbols, filled, text(step.result))
