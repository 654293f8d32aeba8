"""The questions and grids of a projection by components."""

from collections.abc import Iterator, Sequence

import numpy as np

from pandem.forms import Ask, Data, Figure, Grids
from pandem.forms.long import levels_of
from pandem.language import Label, _
from pandem.routines.asking import ask_number, ask_options, head_of
from pandem.routines.projections.components import fields as f
from pandem.routines.projections.components.calculation import length_fault, span_fault, years_of


async def ask_assumptions(ask: Ask, *, backward: bool) -> None:
    base = await ask_number(ask, f.BASE_YEAR)
    end = await ask.number(
        f.END_YEAR,
        _("{label}:", label=f.END_YEAR.label),
        objection=lambda year: (
            span_fault(base, year)
            or (None if backward and year == base else length_fault(base, year))
        ),
    )
    if backward:
        await ask.number(
            f.START_YEAR,
            _("{label}:", label=f.START_YEAR.label),
            legend=[_("Para retroproyectar, escriba un año anterior al base.")],
            objection=lambda year: span_fault(year, base) or length_fault(year, end),
        )
    await ask_options(ask, *[f.SPLIT] * backward, f.MORTALITY, f.MIGRATION)


def grids(data: Data) -> list[Grids]:
    """The tables that the options leave idle are put aside."""
    used = f.tables_in_use(data)
    idle = [f.BASE_SINGLE, f.SURVIVAL, f.MIGRANTS, f.PATTERN]
    data.put_aside(*(table.table for table in idle if table not in used))
    return list(_grids(data))


def _grids(data: Data) -> Iterator[Grids]:
    used, years = f.tables_in_use(data), years_of(data)

    def by_period(heading: Label, columns: Sequence[Figure], rows: np.ndarray) -> Grids:
        heads: dict[Figure, Label] = {column: head_of(column) for column in columns}
        return Grids(heading, {f.PERIOD_YEAR: rows}, heads, may_be_blank=True)

    yield f.BASE.grids(_("Población de {year:g}", year=data[f.BASE_YEAR]))
    if f.BASE_SINGLE in used:
        yield f.BASE_SINGLE.grids(_("Edades simples de {year:g}", year=data[f.BASE_YEAR]))

    anchors = np.union1d(years, levels_of(data, f.PERIOD_YEAR))
    yield by_period(_("Nivel de la fecundidad (una columna, o ninguna)"), f.LEVELS, anchors)
    heading = _("Fecundidad por edad (basta un quinquenio)")
    yield f.FERTILITY.grids(heading, np.union1d(years, f.FERTILITY.years(data)), may_be_blank=True)

    heading = _("Esperanza de vida (basta un quinquenio)")
    if f.SURVIVAL in used:
        heading, typed = _("Supervivencia, por edad al final"), f.SURVIVAL.years(data)
        yield f.SURVIVAL.grids(heading, np.union1d(years, typed), may_be_blank=True)
        heading = _("Nivel de la mortalidad (opcional)")
    yield by_period(heading, f.mortality_columns(data), anchors)

    if f.MIGRANTS in used:
        heading = _("Saldo migratorio, por edad al final")
        yield f.MIGRANTS.grids(heading, years[:-1], may_be_blank=True)
    if columns := f.migration_columns(data):
        yield by_period(_("Migración de cada quinquenio (en blanco, nula)"), columns, years[:-1])
    if f.PATTERN in used:
        heading = _("Distribución de los migrantes (cada sexo suma 1)")
        if data[f.MIGRATION] == "rates-with-pattern":
            heading = _("Distribución de los migrantes (los dos sexos suman 1)")
        yield f.PATTERN.grids(heading)
