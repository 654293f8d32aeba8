"""The laboratory's menu: one country, and the experiments that can be made on it."""

import textwrap
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress

from pandem import help
from pandem.forms import Data, Number
from pandem.laboratory.settings import COUNTRY, SIZE
from pandem.language import Label, Problem, Text, _, as_typed
from pandem.report.listing import WIDTH, draw_listings
from pandem.report.run import Run
from pandem.tui.chart_screen import ChartScreen
from pandem.tui.exports import export
from pandem.tui.laboratory_settings import SettingList
from pandem.tui.lines import line
from pandem.tui.page import Page
from pandem.tui.pager import Action, Pager
from pandem.tui.picker import pick
from pandem.tui.questions import Menu, ask_text, choose
from pandem.tui.screens import Back
from pandem.tui.sitting import Sitting
from pandem.workflows import experiments
from pandem.workflows.experiments import DRAWS, ROUTINES, SEED, STUDENTS, USUAL_NAME, Setup
from pandem.workflows.experiments.setup import differences
from pandem.workflows.laboratory import settings_of

_LEAVE, _EXPORTED, _DRIVE = "0", "LABORAT", _("la unidad B")
_USUAL_SIZE, _USUAL_DRAWS, _USUAL_STUDENTS = 20_000, 1000, 30
_COUNTRIES = dict(zip("123456789", COUNTRY.values, strict=False))
_CHANGE_LINES = 3


async def laboratory(sitting: Sitting) -> None:
    screens, bench = sitting.screens, None
    menu = Menu(COUNTRY.label, {key: COUNTRY.values[own] for key, own in _COUNTRIES.items()})
    with screens.inside(_("Laboratorio")), screens.about("lab", routine=help.LABORATORY):
        key = None
        while True:
            page = Page()
            page.add([line(text, "note") for text in _wrapped(help.page(help.LABORATORY).lead)])
            with screens.about(COUNTRY.key):
                chosen = await choose(screens, page, menu, offered=key)
            if not bench or chosen != key:  # the same country keeps its changes
                key, bench = chosen, _Bench(sitting, settings_of({COUNTRY.key: _COUNTRIES[chosen]}))
            with suppress(Back):
                return await bench.work()


def _wrapped(text: object) -> list[str]:
    return textwrap.wrap(str(text), WIDTH - 4)


class _Bench:
    def __init__(self, sitting: Sitting, settings: Data) -> None:
        self._sitting, self._screens = sitting, sitting.screens
        self._setup = Setup(settings, experiments.any_seed())
        self._list = SettingList(sitting.screens)
        self._routine = 0

    async def work(self) -> None:
        """Esc leads back to the countries."""
        entries: dict[str, tuple[Label, str, Callable[[], Awaitable[None]]]] = {
            "1": (_("ver cada estimación junto a la verdad"), "lab-table", self._table),
            "2": (_("ver los gráficos"), "lab-charts", self._charts),
            "3": (_("ver un método punto por punto"), "lab-detail", self._one_method),
            "4": (_("cambiar la población y los errores"), "lab", self._change),
            "5": (_("cambiar una sola cosa y comparar"), "lab-vary", self._vary),
            "6": (_("sortear muchas veces, para medir el azar"), "lab-draws", self._draw),
            "7": (_("grabar los archivos de datos en la unidad B"), "lab-files", self._store),
            "8": (_("exportar (XLSX, HTML, CSV)"), "export", self._export),
            "9": (_("preparar un país para cada estudiante"), "lab-class", self._class),
        }
        labels = {key: label for key, (label, _topic, _action) in entries.items()}
        menu = Menu(_("Ingrese Para"), {_LEAVE: _("terminar"), **labels})
        while (key := await choose(self._screens, self._summary(), menu)) != _LEAVE:
            _label, topic, action = entries[key]
            try:
                with suppress(Back), self._screens.about(topic):
                    await action()
            except Problem as problem:
                self._screens.refuse(problem)

    def _summary(self) -> Page:
        setup, page = self._setup, Page()
        said = str(setup.changes_in_words())
        lines = textwrap.wrap(said, WIDTH - 4, max_lines=_CHANGE_LINES, placeholder=" ...")
        country = line(_("País de partida: {country}", country=setup.country), "heading")
        lines += [str(_("Solo los métodos de 1986."))] * (setup.only is not None)
        page.add([country, *(line(text, "note") for text in lines)])
        return page

    def _computed(self, setup: Setup) -> Run:
        self._screens.progress(_("Calculando"), 1)
        return experiments.one_country(setup, *setup.tried())

    async def _read(self, run: Run) -> None:
        async def charts() -> None:
            with self._screens.about("lab-charts"):
                await ChartScreen(self._screens, None, run.outcomes[0], ()).look()

        async def exporting() -> None:
            with self._screens.about("export"):
                await export(self._sitting, run, _EXPORTED, charts=True)

        actions: dict[str, Action] = {"f5": (("F5", _("exportar")), exporting)}
        if not run.outcomes[0].data.has(STUDENTS):
            actions = {"f3": (("F3", _("gráficos")), charts), **actions}
        (lines,) = draw_listings(run.outcomes[0], classic=False, on_screen=True)
        await Pager(lines, actions=actions).read(self._screens)

    async def _table(self) -> None:
        await self._read(self._computed(self._setup))

    async def _charts(self) -> None:
        (outcome,) = self._computed(self._setup).outcomes
        await ChartScreen(self._screens, None, outcome, (), _("seguir")).look()

    async def _export(self) -> None:
        await export(self._sitting, self._computed(self._setup), _EXPORTED, charts=True)

    async def _one_method(self) -> None:
        titles = [f"{entry.keys:4}{entry.title}" for entry in ROUTINES]
        while True:
            self._routine = await pick(self._screens, _("¿Qué método?"), titles, self._routine)
            only = (ROUTINES[self._routine].id,)
            await self._read(self._computed(self._setup._replace(only=only, detail=True)))

    async def _change(self) -> None:
        while True:
            self._setup = await self._list.change(self._setup, _("¿Qué quiere cambiar?"))

    async def _vary(self) -> None:
        prompt = _("¿Qué cambia, solo para comparar?")
        while True:
            changed = (await self._list.change(self._setup, prompt, to_keep=False)).settings
            if not differences(self._setup.settings, changed):
                self._screens.tell(_("Ese es el valor que ya tiene: no hay nada que comparar."))
                continue
            self._screens.progress(_("Calculando"), 1)
            await self._read(experiments.before_and_after(self._setup, changed))

    async def _draw(self) -> None:
        setup, page = self._setup, Page()
        size = setup.settings[SIZE] if setup.has_chance else _USUAL_SIZE
        settings = setup.settings.with_option(SIZE, float(await self._count(page, SIZE, size)))
        draws = await self._count(page, DRAWS, _USUAL_DRAWS)
        seed = await self._count(page, SEED, setup.seed)
        self._screens.progress(_("Calculando"), 1)
        await self._read(
            experiments.many_draws(
                setup._replace(settings=settings, seed=seed), draws, self._screens.progress
            )
        )

    async def _store(self) -> None:
        name = await self._name(Page())
        trials = self._setup.experiment().trials(self._setup.only, prefix=name)
        written = experiments.store_files(self._sitting.drive, name, trials, self._screens.progress)
        self._say(written.said(_DRIVE))

    async def _class(self) -> None:
        page = Page()
        size = await self._count(page, STUDENTS, _USUAL_STUDENTS)
        setup = self._setup._replace(seed=await self._count(page, SEED, self._setup.seed))
        name, progress = await self._name(page), self._screens.progress
        made = experiments.whole_class(setup, size, self._sitting.drive, name, progress)
        self._say(made.said(_DRIVE))
        await self._read(made.run)

    def _say(self, messages: Sequence[Text]) -> None:
        for message in messages:
            self._screens.tell(message)

    async def _count(self, page: Page, option: Number, usual: float) -> int:
        def parse(text: str) -> int:
            if fault := option.fault(value := option.parse(text)):
                raise Problem("out-of-range", fault)
            return int(value)

        with self._screens.about(option.key):
            return await ask_text(self._screens, page, option.label, parse, offered=as_typed(usual))

    async def _name(self, page: Page) -> str:
        prompt = _("Comienzo del nombre de los archivos")
        legend = [_("Hasta 6 letras o dígitos. Lo que ya exista pasa a la carpeta «anteriores».")]
        return await ask_text(
            self._screens, page, prompt, experiments.parse_prefix, offered=USUAL_NAME, legend=legend
        )
