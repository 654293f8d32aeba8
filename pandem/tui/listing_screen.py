"""A result on the screen, and the keys that do more with it."""

from collections.abc import Awaitable, Callable

from pandem.catalog import BY_ID
from pandem.forms import Data
from pandem.forms.batch import Batch
from pandem.language import _
from pandem.report import Outcome, Results, Value
from pandem.report.contents import steps
from pandem.report.listing import draw_listings, draw_steps
from pandem.report.run import Run
from pandem.report.steps import Explanation
from pandem.tui.another_way import AnotherWay
from pandem.tui.chart_screen import ChartScreen
from pandem.tui.exports import exporting
from pandem.tui.help_screens import explain_results
from pandem.tui.pager import Action, Leave, Pager
from pandem.tui.picker import pick
from pandem.tui.screens import GoTo
from pandem.tui.sitting import Sitting
from pandem.workflows.referrals import carried, of_one_area, referrals_in


class ListingScreen:
    """`name` is offered for exports. `keep` stores data whose options the user has changed."""

    def __init__(
        self,
        sitting: Sitting,
        run: Run,
        name: str,
        area: int = 0,
        keep: Callable[[Data], Awaitable[None]] | None = None,
    ) -> None:
        self._sitting = sitting
        self._screens = sitting.screens
        self._run = run
        self._name = name
        self._area = area
        self._keep = keep
        self._entry = BY_ID[run.routine or ""]
        self._stored = dict(run.place(area)[0].data.options)

    async def read(self) -> None:
        screens, shown = self._screens, 0
        with screens.about("listing", routine=self._entry.id):
            while shown < len(listings := self._run.place(self._area)[0].listings()):
                before, (outcome, index) = self._run, self._run.place(self._area)
                name = self._run.name(self._area)
                lines = draw_listings(
                    outcome, index, classic=screens.classic, on_screen=True, name=name
                )
                actions = {} if screens.classic else self._actions(listings[shown], shown)
                goes_on = await Pager(
                    lines[shown], self._entry.load().manner.any_key, actions
                ).read(screens)
                if self._run is before and not goes_on:
                    return
                shown = shown + 1 if self._run is before else 0

    def _actions(self, listing: Outcome, number: int) -> dict[str, Action]:
        keys = _keys_in(listing)
        actions: dict[str, Action] = {
            "f1": (None, lambda: explain_results(self._screens, self._entry.id, keys)),
            "f2": (("F2", _("pasos")), lambda: self._steps(listing)),
            "f3": (("F3", _("gráficos")), self._charts),
        }
        if listing.data.form.options and not self._run.batch.by:
            actions["f4"] = (("F4", _("variar")), self._another_way)
        actions |= exporting(self._sitting, self._run.only(self._area), self._name)
        if referrals_in(listing, self._run.place(self._area)[1]):
            # Without F4 the pager's own hint is longer, and leaves less room.
            hint = _("otra rutina") if "f4" in actions else _("rutina")
            actions["f6"] = (("F6", hint), lambda: self._refer(listing, number))
        return actions

    async def _refer(self, listing: Outcome, number: int) -> None:
        if index := self._run.place(self._area)[1]:
            alone = of_one_area(listing.data, index, self._run.name(self._area) or "")
            listing = self._entry.load().run(alone).listings()[number]
        referrals = referrals_in(listing)
        titles, at = [BY_ID[referral.routine].title for referral in referrals], 0
        if len(referrals) > 1:
            at = await pick(self._screens, _("¿Qué rutina quiere probar con estos datos?"), titles)
        raise GoTo(BY_ID[referrals[at].routine], carried(listing.data, referrals[at]))

    async def _steps(self, listing: Outcome) -> None:
        explanation = Explanation.of(listing, self._run.place(self._area)[1])
        if explanation is None:
            return
        row = explanation.usual_row

        def lines() -> list[tuple[str, str]]:
            return [(line.text, line.role) for line in draw_steps(steps(explanation, row))]

        async def move(step: int) -> None:
            nonlocal row
            row = (row + step) % len(explanation.rows)
            pager.replace(lines())

        actions: dict[str, Action] = {
            "left": (("←→", _("otra fila")), lambda: move(-1)),
            "right": (None, lambda: move(1)),
        }
        pager = Pager(lines(), actions=actions)
        with self._screens.about("steps"):
            await pager.read(self._screens)

    async def _charts(self) -> None:
        outcome, index = self._run.place(self._area)
        with self._screens.about("chart"):
            self._adopt(await ChartScreen(self._screens, self._entry.load(), outcome, index).look())

    async def _another_way(self) -> None:
        outcome = self._run.outcomes[0]
        keep = self._store if self._keep and outcome.data.options != self._stored else None
        with self._screens.about("another-way"):
            self._adopt(await AnotherWay(self._screens, self._entry.load(), outcome).ask(keep))

    async def _store(self, data: Data) -> None:
        if self._keep:
            await self._keep(data)
            self._stored = dict(data.options)

    def _adopt(self, outcome: Outcome) -> None:
        if outcome is not self._run.place(self._area)[0]:
            entry, source = self._entry, self._run.source
            self._run = Run(entry.id, entry.title, source, Batch.of_one(outcome.data), [outcome])
            self._screens.tell(_("El archivo de datos no cambia, salvo que lo grabe desde F4."))
            raise Leave


def _keys_in(listing: Outcome) -> list[str]:
    keys: list[str | None] = []
    for item in listing.with_pages():
        if isinstance(item, Results):
            keys += [column.key for column in item.columns if column.shown and item.shown]
            keys += [value.key for value in listing._replace(items=[item]).values()]
        elif isinstance(item, Value):
            keys.append(item.key)
    return list(filter(None, keys))
