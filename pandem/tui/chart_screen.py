"""A result's charts, one at a time; on some, points are taken in and out of a fit."""

from pandem.forms.findings import Area
from pandem.language import Label, _, as_typed
from pandem.report import Outcome, Toggle
from pandem.report.chart_text import text_of
from pandem.report.plot import plots_of
from pandem.routines import Routine
from pandem.tui.frame import Hint
from pandem.tui.lines import Panel
from pandem.tui.questions import ENTER
from pandem.tui.screens import BACK, Screens

_TO_THE_LISTING = _("volver al listado")


class ChartScreen:
    def __init__(
        self,
        screens: Screens,
        routine: Routine | None,
        outcome: Outcome,
        area: Area,
        way_out: Label = _TO_THE_LISTING,
    ) -> None:
        self._way_out = way_out
        self._screens = screens
        self._routine = routine
        self._first = self._outcome = outcome
        self._area = area
        self._plots = plots_of(outcome, area)
        self._shown = self._point = 0

    async def look(self) -> Outcome:
        """The result with the points as the user left them, or the first one after Esc."""
        if not self._plots:
            self._screens.tell(_("Estos datos no dan ningún punto que dibujar."))
            return self._first
        while True:
            scene = self, self._shown, self._point, id(self._outcome)
            key = await self._screens.key(self._draw, self._hints(), scene)
            toggle = self._toggle()
            if key.name in ("left", "right"):
                self._shown = (self._shown + (1 if key.name == "right" else -1)) % len(self._plots)
            elif toggle and key.name in ("up", "down"):
                self._point = max(
                    0, min(self._point + (1 if key.name == "up" else -1), len(toggle.values) - 1)
                )
            elif toggle and key.name == " ":
                self._take_in_or_out(toggle)
            elif key.text or key.name in ("enter", "escape"):
                self._screens.witness.answered(_("gráficos"))
                return self._first if key.name == "escape" else self._outcome

    def _toggle(self) -> Toggle | None:
        """Not for one area of many, whose options are those of them all."""
        return None if self._area else self._plots[self._shown].chart.toggle

    def _take_in_or_out(self, toggle: Toggle) -> None:
        assert self._routine
        data = self._outcome.data
        drawn = self._plots[self._shown].points[0]
        fitted = [toggle.values[point.place] for point in drawn if not point.doubtful]
        chosen = set(data[toggle.option] or fitted) ^ {toggle.values[self._point]}
        outcome = self._routine.run(data.with_option(toggle.option, tuple(sorted(chosen))))
        if refusals := outcome.refusals():
            self._screens.refuse(refusals[0])
        else:
            self._outcome, self._plots = outcome, plots_of(outcome)

    def _hints(self) -> list[Hint]:
        hints: list[Hint] = []
        if len(self._plots) > 1:
            hints.append(("←→", _("gráfico {n} de {all}", n=self._shown + 1, all=len(self._plots))))
        if toggle := self._toggle():
            point = _("punto {value}", value=as_typed(toggle.values[self._point]))
            return [
                *hints,
                ("↑↓", point),
                (_("Espacio"), _("sacar o poner")),
                (ENTER, _("aceptar")),
                BACK,
            ]
        return [*hints, (_("Espacio"), self._way_out)]

    def _draw(self, width: int, height: int) -> Panel:
        selected = self._point if self._toggle() else None
        return Panel(
            [tuple(line) for line in text_of(self._plots[self._shown], width - 1, height, selected)]
        )
