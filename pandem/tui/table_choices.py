"""The questions by which the user corrects how a table is read."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from pandem.forms import Form, Table
from pandem.importer.choices import Choices
from pandem.importer.crosstab import Crosstab
from pandem.importer.keys import laid_out
from pandem.importer.option_rows import option_rows
from pandem.importer.remarks import some_of
from pandem.importer.sexes import NAMES, sexes_in_heads
from pandem.importer.sheet import Sheet, letters
from pandem.importer.words import MALE
from pandem.language import Label, Problem, _, plain
from pandem.tui.picker import pick
from pandem.tui.screens import Screens

_AUTOMATIC = _("(la que encuentre el programa)")


async def which_table(screens: Screens, sheets: Mapping[Table, Sheet | None]) -> Table:
    """`sheets` are those where each is now."""
    entries = [f"{table.key:24} {sheet.name if sheet else '-'}" for table, sheet in sheets.items()]
    return list(sheets)[await pick(screens, _("¿De qué tabla?"), entries)]


async def sheet_of_table(
    screens: Screens, table: Table, sheets: Sequence[Sheet], choices: Choices
) -> Choices:
    """What was chosen about its columns and rows is forgotten, and no other table keeps it."""
    names = [sheet.name or str(number) for number, sheet in enumerate(sheets, 1)]
    prompt = _("Hoja de la tabla «{key}»:", key=table.key)
    name = [*names, ""][await pick(screens, prompt, [*names, _("(ninguna)")])]
    others = {key: own for key, own in choices.sheets.items() if own != name or not name}
    return choices._replace(
        sheet=None,
        sheets={**others, table.key: name},
        columns={k: v for k, v in choices.columns.items() if not k.startswith(f"{table.key}.")},
        where={k: v for k, v in choices.where.items() if not k.startswith(f"{table.key}.")},
    )


class TableQuestions:
    """Each gives the choices as they stand after it.

    They are about one of several tables if it is given, with its sheet, and else about the first.
    """

    def __init__(
        self,
        screens: Screens,
        form: Form,
        sheets: Sequence[Sheet],
        choices: Choices,
        about: tuple[Table, Sheet] | None = None,
    ) -> None:
        self._screens = screens
        self._table = about[0] if about else next(iter(form.tables), None)
        self._prefix = f"{about[0].key}." if about else ""
        self._sheets = sheets
        self._choices = choices
        chosen = [sheet for sheet in sheets if sheet.name == choices.sheet] or sheets
        chosen = [about[1]] if about else chosen
        self.sheet, self._crosstab = chosen[0], None
        if self._table:
            choices = choices.of_table(self._table.key, [table.key for table in form.tables])
        for sheet in chosen:
            with suppress(Problem):
                self.sheet, self._crosstab = (
                    sheet,
                    laid_out(sheet, self._table, choices)[0]
                    if self._table
                    else option_rows([sheet], form),
                )
                break
        if self._crosstab is None and all(table.optional for table in form.tables):
            with suppress(Problem):
                self._crosstab = option_rows(chosen, form)

    async def which_sheet(self) -> Choices:
        names = [sheet.name for sheet in self._sheets]
        at = await pick(self._screens, _("Hoja:"), names, self._sheets.index(self.sheet))
        return Choices(names[at], wording=self._choices.wording)

    async def which_column(self, picked: Mapping[str, object]) -> Choices:
        """`picked` is where each of the routine's columns is now."""
        table = self._table
        assert table
        keys = [*table.keys, *filter(None, [table.or_by])]
        labels: dict[str, Label] = {key.key: key.label for key in keys}
        labels |= {figure.key: figure.label for figure in table.every_figure}
        entries = [f"{label!s:30} {picked.get(key, '')}" for key, label in labels.items()]
        key = list(labels)[await pick(self._screens, _("¿Qué columna quiere indicar?"), entries)]

        places: dict[str | None, object] = {None: _AUTOMATIC}
        if key in (own.key for own in keys):
            for column in range(self.sheet.codes.shape[1]):
                texts = (
                    self.sheet.text(row, column) for row in range(min(len(self.sheet.codes), 30))
                )
                places[letters(column)] = f"{letters(column)}  {', '.join(filter(None, texts))}"
        else:
            places.update((one.place, one) for one in self._layout().series)
            places[""] = _("(ninguna)")
        prompt = _("¿Dónde está {label}?", label=labels[key])
        place = list(places)[await pick(self._screens, prompt, list(places.values()))]
        key = self._prefix + key
        columns = {other: name for other, name in self._choices.columns.items() if other != key}
        return self._choices._replace(columns=columns if place is None else {**columns, key: place})

    async def which_rows(self) -> Choices:
        by_name = self._labels()
        name = await self._pick_labels(
            _("¿Según qué columna se eligen las filas?"), by_name, self._choices.where
        )
        values: list[Label] = [_("(todas)"), *by_name[name]]
        at = await pick(self._screens, f"{plain(name)}:", values)
        name = self._prefix + name
        where = {other: kept for other, kept in self._choices.where.items() if other != name}
        return self._choices._replace(where={**where, name: [str(values[at])]} if at else where)

    async def which_areas(self) -> Choices:
        """Picking a column that already names them takes it out."""
        by = self._choices.by
        name = await self._pick_labels(_("¿Qué columna distingue las áreas?"), self._labels(), by)
        return self._choices._replace(
            by=[n for n in by if n != name] if name in by else [*by, name]
        )

    def _layout(self) -> Crosstab:
        if self._crosstab is None:
            raise Problem("no-ages", _("Indique primero la hoja y la columna de las edades."))
        return self._crosstab

    def _labels(self) -> dict[str, list[str]]:
        """Of the columns that can tell rows apart, those of words first; and sexes in the heads."""
        crosstab = self._layout()
        figures = {int(series.columns[0]) for series in crosstab.series}
        facets = sorted(
            filter(crosstab.has_labels, crosstab.facets), key=lambda f: f.column in figures
        )
        labels = {facet.name: facet.labels for facet in facets}
        sexes = sexes_in_heads(crosstab.series)
        if MALE in sexes and not crosstab.facet("sexo"):
            labels["sexo"] = [str(name) for sex, name in NAMES.items() if sex in sexes]
        if not labels:
            raise Problem(
                "unknown-column", _("La tabla no tiene ninguna columna de áreas, años o sexos.")
            )
        return labels

    async def _pick_labels(
        self,
        prompt: Label,
        labels: Mapping[str, list[str]],
        used: Sequence[str] | Mapping[str, object],
    ) -> str:
        entries = [
            f"{'*' if name in used else ' '}{name:20} {some_of(own)}"
            for name, own in labels.items()
        ]
        return list(labels)[await pick(self._screens, prompt, entries)]
