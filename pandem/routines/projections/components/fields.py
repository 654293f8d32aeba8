"""The options and tables of one population that is projected by components."""

from collections.abc import Sequence

import numpy as np

from pandem.forms import (
    Balance,
    Choice,
    Count,
    Data,
    Figure,
    LongTable,
    Number,
    Option,
    Origin,
    Proportion,
    Signed,
)
from pandem.language import Label, _
from pandem.methods.assumptions import LOG_QUADRATIC
from pandem.routines.projections.components.tables import (
    SEX_RATIO,
    ByAge,
    Period,
    infant_mortality_labels,
    migrants_pair,
    pair,
)
from pandem.routines.projections.fields import (
    Among,
    age_key,
    by_sex,
    mothers_age_key,
    year_option,
)

SEXES = ("male", "female")
SINGLE_AGES = np.arange(5.0, 25)
_ESTIMATES = Origin.ESTIMATES

BASE_YEAR = year_option("base_year", _("Año base"))


def _year(key: str, label: Label) -> Number:
    def base(data: Data) -> float:
        return data[BASE_YEAR]

    return year_option(key, label, default=base)


def _migration_given(data: Data) -> str | None:
    given = {
        "by-age": data.has(MIGRANTS.table),
        "totals-by-sex": any(map(data.filled, NET_BY_SEX)),
        "rates-with-pattern": data.filled(NET_RATE) and data.has(PATTERN.table),
        "totals": data.filled(NET),
        "rates": data.filled(NET_RATE),
    }
    return next((way for way, is_given in given.items() if is_given), None)


START_YEAR = _year("start_year", _("Año inicial"))
END_YEAR = _year("end_year", _("Año final"))
MORTALITY = Choice(
    "mortality",
    _("Mortalidad"),
    {
        "west": _("modelo Oeste"),
        "north": _("modelo Norte"),
        "east": _("modelo Este"),
        "south": _("modelo Sur"),
        "given": _("relaciones de supervivencia dadas"),
        LOG_QUADRATIC: _("modelo log-cuadrático, hasta 90 años de esperanza de vida"),
    },
    imported=lambda data: "given" if data.has(SURVIVAL.table) else None,
)
MIGRATION = Choice(
    "migration",
    _("Migración"),
    {
        "none": _("no se considera"),
        "totals-by-sex": _("saldo de cada sexo, con una distribución por edad"),
        "by-age": _("saldos por sexo y edad"),
        "rates-with-pattern": _("tasas netas, con una distribución por sexo y edad"),
        "totals": _("saldo total, repartido como la población"),
        "rates": _("tasas netas, repartidas como la población"),
    },
    imported=_migration_given,
)
SINGLE = Choice(
    "single_ages",
    _("Edades simples de 5 a 24"),
    {
        "none": _("no"),
        "sprague": _("por Sprague"),
        "given": _("por Sprague, con las del año base dadas"),
    },
    extra=True,
    imported=lambda data: "given" if data.has(BASE_SINGLE.table) else None,
)
SPLIT = Choice(
    "open_group_split",
    _("Reparto de 75 y más al retroceder"),
    {"stable": _("población estable"), "stationary": _("población estacionaria")},
    applies=lambda data: data[START_YEAR] < data[BASE_YEAR],
)
CONTROL_TOTALS = [
    Number("total_male", _("Total de hombres, de control"), least=0, optional=True, extra=True),
    Number("total_female", _("Total de mujeres, de control"), least=0, optional=True, extra=True),
]
ASSUMED: list[Option] = [MORTALITY, MIGRATION, SINGLE, SEX_RATIO, *CONTROL_TOTALS]

BASE = ByAge(LongTable("base", [age_key()], by_sex(), label=_("Población base")))
BASE_SINGLE: ByAge = ByAge(
    LongTable(
        "single_ages",
        [Among(SINGLE_AGES, is_open=False)],
        pair(
            Count, _("Hombres por edad simple"), _("Mujeres por edad simple"), Origin.SINGLE_YEARS
        ),
        optional=True,
        label=_("Edades simples"),
    )
)
RATE = Figure("rate", _("Tasa de fecundidad"), optional=True, origin=_ESTIMATES)
FERTILITY = ByAge(
    LongTable("fertility", [Period(), mothers_age_key()], [RATE], label=_("Fecundidad por edad"))
)
SURVIVAL: ByAge = ByAge(
    LongTable(
        "survival",
        [Period(), age_key()],
        pair(Proportion, _("Supervivencia de hombres"), _("Supervivencia de mujeres"), _ESTIMATES),
        optional=True,
        label=_("Relaciones de supervivencia"),
    )
)
MIGRANTS = ByAge(
    LongTable(
        "migration",
        [Period(), age_key()],
        migrants_pair(_ESTIMATES),
        optional=True,
        label=_("Saldo migratorio"),
    )
)
PATTERN = ByAge(
    LongTable(
        "migration_pattern",
        [age_key()],
        pair(Signed, _("Distribución de hombres"), _("Distribución de mujeres"), _ESTIMATES),
        optional=True,
        label=_("Distribución de los migrantes"),
    )
)

PERIOD_YEAR = Period()
TOTAL_FERTILITY, GROSS_REPRODUCTION = LEVELS = [
    Figure("total_fertility", _("Tasa global de fecundidad"), optional=True, origin=_ESTIMATES),
    Figure(
        "gross_reproduction_rate", _("Tasa bruta de reproducción"), optional=True, origin=_ESTIMATES
    ),
]
LIFE_EXPECTANCY = pair(
    Figure,
    _("Esperanza de vida, hombres"),
    _("Esperanza de vida, mujeres"),
    _ESTIMATES,
    "life_expectancy",
)
INFANT_MORTALITY = pair(Proportion, *infant_mortality_labels(), _ESTIMATES, "infant_mortality")
NET_BY_SEX = pair(Balance, _("Saldo de hombres"), _("Saldo de mujeres"), _ESTIMATES, "migrants")
NET = Balance("migrants", _("Saldo migratorio"), optional=True, origin=_ESTIMATES)
NET_RATE = Signed("migration_rate", _("Tasa neta anual por mil"), optional=True, origin=_ESTIMATES)
PERIODS = LongTable(
    "periods",
    [PERIOD_YEAR],
    [*LEVELS, *LIFE_EXPECTANCY, *INFANT_MORTALITY, *NET_BY_SEX, NET, NET_RATE],
    optional=True,
    label=_("Supuestos de cada quinquenio"),
)

TABLES = [
    BASE.table,
    BASE_SINGLE.table,
    FERTILITY.table,
    SURVIVAL.table,
    MIGRANTS.table,
    PATTERN.table,
    PERIODS,
]
MIGRATION_COLUMNS: dict[str, Sequence[Figure]] = {
    "totals-by-sex": NET_BY_SEX,
    "rates-with-pattern": [NET_RATE],
    "totals": [NET],
    "rates": [NET_RATE],
}


def tables_in_use(data: Data) -> list[ByAge]:
    wanted = {
        BASE: True,
        BASE_SINGLE: data[SINGLE] == "given",
        FERTILITY: True,
        SURVIVAL: data[MORTALITY] == "given",
        MIGRANTS: data[MIGRATION] == "by-age",
        PATTERN: data[MIGRATION] in ("totals-by-sex", "rates-with-pattern"),
    }
    return [table for table, is_used in wanted.items() if is_used]


def mortality_columns(data: Data) -> list[Figure]:
    return [*LIFE_EXPECTANCY, *(INFANT_MORTALITY if data[MORTALITY] == "given" else ())]


def migration_columns(data: Data) -> Sequence[Figure]:
    return MIGRATION_COLUMNS.get(data[MIGRATION], ())
