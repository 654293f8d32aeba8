"""The tables of yearly figures and of adjusted rates, and the doubts about them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, Number, Numbers, refuse, warn
from pandem.language import Label, _
from pandem.methods.arrays import Array, Mask, per_row, previous
from pandem.methods.fertility import FERTILE_AGES, overall_rates
from pandem.methods.registered_births import TABULATED_RATIOS, Completeness, total_fertility
from pandem.report import (
    Block,
    Column,
    Gap,
    Headline,
    Line,
    Remark,
    Results,
    Section,
    Value,
    ages_column,
)
from pandem.routines.fertility.current_fertility import (
    GROUPS,
    implausible_total,
    no_factor,
    population_too_small,
)
from pandem.routines.fertility.offers import rate_offers
from pandem.routines.fertility.registers import fields
from pandem.routines.fertility.registers.calculation import Register

PLAUSIBLE_COMPLETENESS = (0.5, 1.05)
WIDEST_SPREAD = 0.2
WIDEST_JUMP = 0.25
# Natural fertility peaks near 0.55 a year.
HIGHEST_RATE = 0.6
_SAME = 1e-9


class Adjusted(NamedTuple):
    """`rate` is the registered one that is adjusted, and `women` its denominators, if known."""

    register: Register
    averaged: Mask
    completeness: Completeness
    rate: Array
    women: Array | None

    @property
    def adjusted(self) -> Array:
        return per_row(self.completeness.factor) * self.rate

    @property
    def has_all_ages(self) -> bool:
        return len(self.register.columns) == len(GROUPS)


def year_labels(years: Array) -> list[str]:
    return [f"{year:.0f}" for year in years.tolist()]


def span_label(years: Array) -> str:
    return f"{years[0]:.0f}-{years[-1]:.0f}"


def by_year(
    key: str | None,
    years: Array,
    figures: Array,
    decimals: int,
    more: Sequence[Column] = (),
    gaps: Sequence[Gap] = (),
) -> Results:
    columns = [
        Column(column.key, head, figures[..., n], decimals, gaps)
        for n, (column, head) in enumerate(zip(fields.RATE_COLUMNS, GROUPS, strict=True))
        if n < figures.shape[-1]
    ]
    year = Column("year", "", years, 0, shown=False)
    return Results(key, _("AÑO"), year_labels(years), [year, *columns, *more])


def register_tables(data: Data, register: Register) -> Iterator[Block]:
    years = register.years
    if register.mid_year:
        given = data[fields.BIRTHS.keys[0]]
        births = by_year(None, given, fields.stacked(data, register.columns), 0, (), [Gap(True)])
        yield Section(_("Nacimientos registrados, por edad de la madre"), on_screen=False)
        yield births._replace(on_screen=False)
        yield Section(_("Mujeres en los censos"), on_screen=False)
        yield _censuses(data, len(register.columns))
        yield Section(_("Mujeres a mitad de cada año"))
        yield by_year("women", years, register.mid_year.women, 0)
    yield Section(_("Tasas de fecundidad registradas"))
    gap = Gap(True, _("no hay nacimientos de madres de 20-24."))
    early = Column("ratio", "f1/f2", register.split.ratio, 3, [gap])
    yield by_year("rates", years, register.rates, 4, [early])


def _censuses(data: Data, groups: int) -> Results:
    women = zip(fields.CENSUS_COLUMNS[:groups], GROUPS, strict=False)
    columns = [Column(None, head, data[column], 0) for column, head in women]
    columns.append(Column(None, _("AJUSTE"), np.nan_to_num(data[fields.ADJUSTMENT], nan=1), 3))
    return Results(None, _("FECHA"), data.row_labels(fields.CENSUSES), columns, on_screen=False)


def completeness_column(result: Adjusted, head: Label) -> Column:
    gap = Gap(True, _("la cohorte no declara hijos con los que comparar."))
    return Column("completeness", head, result.completeness.by_cohort, gaps=[gap])


def adjustment(data: Data, result: Adjusted, when: str, population: Number) -> Iterator[Block]:
    """The mean completeness, and the rates of `when` that it corrects."""
    mean, factor = result.completeness.mean, result.completeness.factor
    cohorts = ", ".join(np.compress(result.averaged, GROUPS).tolist())
    yield Remark(_("Cohortes promediadas: {cohorts}.", cohorts=cohorts))
    yield Value("completeness", _("Cobertura del registro"), mean, place="edge")
    yield Value("factor", _("Factor de corrección"), factor, place="edge")
    yield Headline("completeness", _("Cobertura del registro"), mean)
    yield Headline("factor", _("Factor de corrección"), factor)

    groups, whole = len(result.register.columns), result.has_all_ages
    columns = [
        ages_column(FERTILE_AGES[:groups]),
        Column("fertility_rate", _("TASA FEC.\nREGISTRADA"), result.rate),
        Column("adjusted_rate", _("TASA FEC.\nCORREGIDA"), result.adjusted),
    ]
    label, total = _("FEC. TOTAL"), total_fertility(result.adjusted)
    totals = {
        "fertility_rate": Value("reported_total_fertility", label, total_fertility(result.rate)),
        "adjusted_rate": Value("total_fertility", label, total),
    }
    yield Section(_("Fecundidad de {when}", when=when))
    below = [Line(label, totals)] if whole else []
    yield Results("adjusted", _("EDAD"), GROUPS[:groups], columns, below=below)
    if not whole:
        yield from (value._replace(shown=False) for value in totals.values())
        yield Remark(_("La fecundidad total necesita los siete grupos, de 15-19 a 45-49."))
        return
    yield Headline("total_fertility", _("Fecundidad total corregida"), total)
    yield rate_offers(result.adjusted, result.women)
    if result.women is not None:
        general, crude = overall_rates(result.adjusted, result.women, data[population])
        yield Value("general_fertility_rate", _("Tasa de fecundidad general corregida"), general)
        label = _("Tasa bruta de natalidad corregida")
        yield Value("birth_rate", label, crude, shown=data.has(population))


def doubts(
    data: Data, result: Adjusted, chosen_by: Numbers, population: Number
) -> Iterator[Finding]:
    yield from _rate_doubts(data, result.register)
    mean = result.completeness.mean
    yield no_factor(result.completeness.factor, chosen_by)
    if result.women is not None and result.has_all_ages:
        yield population_too_small(data, population, result.women)

    least, most = PLAUSIBLE_COMPLETENESS
    message = _(
        "El registro tendría solo el {percent:.0f}% de los nacimientos: con tan pocos, sus tasas "
        "pueden no representar a las demás madres. Revise también las unidades."
    )
    yield warn(mean < least, "low-completeness", message, percent=100 * mean)
    message = _(
        "El registro tendría el {percent:.0f}% de los nacimientos. Es más probable que el censo "
        "omita mujeres o hijos, o que se inscriban aquí nacimientos de otros años o lugares: no "
        "rebaje las tasas con este factor."
    )
    yield warn(mean > most, "over-complete", message, percent=100 * mean)
    chosen = result.completeness.by_cohort[..., result.averaged]
    message = _(
        "Las coberturas promediadas van de {low:.2f} a {high:.2f}: difieren demasiado para "
        "resumirlas en un solo factor."
    )
    scattered = np.ptp(chosen, axis=-1) > WIDEST_SPREAD * mean
    ends = {"low": chosen.min(-1), "high": chosen.max(-1)}
    yield warn(scattered, "cohorts-disagree", message, at=chosen_by, **ends)
    yield implausible_total(5 * result.adjusted.sum(-1))


def _rate_doubts(data: Data, register: Register) -> Iterator[Finding]:
    table, years = fields.yearly_table(data), register.years
    message = _("Faltan cifras: sus tasas se suplieron con las de los años vecinos.")
    gaps = np.isnan([data.at(column, years) for column in register.columns]).any(0)
    yield warn(gaps, "years-filled", message, at=table, ages=years)
    for n, column in enumerate(register.columns):
        rate = register.given[..., n]
        message = _("Hay más nacimientos que mujeres.")
        yield refuse(rate > 1, "births-exceed-women", message, at=column)
        message = _("Una tasa de más de {most} hijos por mujer y año no es verosímil.")
        yield warn(
            rate > HIGHEST_RATE, "implausible-rate", message.fill(most=HIGHEST_RATE), at=column
        )
    message = _(
        "La fecundidad registrada cambia más de un {percent:.0f}% respecto del año anterior: "
        "revise las cifras, y si hubo una campaña de inscripción o faltan inscripciones tardías.",
        percent=100 * WIDEST_JUMP,
    )
    total = register.rates.sum(-1)
    jumps = abs(total - previous(total)) > WIDEST_JUMP * previous(total)
    yield warn(jumps, "year-jumps", message, at=table, ages=years)
    least, most = TABULATED_RATIOS[[0, -1]].tolist()
    message = _(
        "La razón f1/f2, de las tasas de 15-19 y 20-24, queda fuera de la tabla de factores de "
        "separación ({least} a {most}); se usó el extremo más cercano.",
        least=least,
        most=most,
    )
    inside = (register.split.ratio >= least - _SAME) & (register.split.ratio <= most + _SAME)
    yield warn(~inside, "ratio-off-table", message, at=table, ages=years)
