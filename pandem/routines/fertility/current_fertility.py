"""What the routines that correct last year's births by a factor have in common."""

from collections.abc import Iterator, Mapping

import numpy as np

from pandem.forms import (
    ANY_BIRTHS,
    Ask,
    Choice,
    Count,
    Data,
    Figure,
    Finding,
    Number,
    Option,
    five_year_labels,
    refuse,
    warn,
)
from pandem.language import Label, Text, _
from pandem.methods.arrays import Array, previous
from pandem.methods.fertility import FERTILE_AGES, Adjustment, Comparison, adjust
from pandem.report import Block, Column, Gap, Heading, Headline, Line, Results, Value, ages_column
from pandem.routines.fertility.offers import dated_total, rate_offers
from pandem.routines.timeline import DATE_TO_COMPARE, Biased

SOURCE = Choice(
    "births_source",
    _("Origen de los nacimientos"),
    {"census": _("según censo"), "registers": _("según registro")},
)
POPULATION = Number(
    "population", _("Población total"), above=0, is_count=True, optional=True, extra=True
)
WOMEN = Count("women", _("Mujeres"))
BIRTHS = Count("births", _("Hijos nacidos"), origin=ANY_BIRTHS)
GROUPS = five_year_labels(FERTILE_AGES)

PLAUSIBLE_FACTORS = (0.8, 2)
PLAUSIBLE_BIRTH_RATES = (0.005, 0.065)
LOWEST_TOTAL_FERTILITY, HIGHEST_TOTAL_FERTILITY = 0.5, 10
HIGHEST_PARITY = 12
IMPOSSIBLE_PARITY = 30


async def ask_source(ask: Ask) -> Label:
    source = await ask.choose(SOURCE, _("Ingrese Para"), each=_("ingresar nacimientos {label}"))
    return SOURCE.values[source]


def check_births(data: Data) -> Iterator[Finding]:
    yield no_women(data, WOMEN)
    yield from impossible_births(data, BIRTHS, WOMEN)
    yield population_too_small(data, POPULATION, data[WOMEN])


def no_women(data: Data, women: Figure, ages: Array | None = None) -> Finding:
    counts = data[women] if ages is None else data.at(women, ages)
    return refuse(counts == 0, "no-women", _("No hay mujeres en este grupo."), at=women, ages=ages)


def impossible_births(data: Data, births: Figure, women: Figure) -> Iterator[Finding]:
    message = _("Hay más nacimientos que mujeres.")
    yield refuse(data[births] > data[women], "births-exceed-women", message, at=births)
    yield refuse(data[births].sum(-1) == 0, "no-births", _("No hay ningún nacimiento."), at=births)


def population_too_small(data: Data, population: Number, women: Array) -> Finding:
    message = _("Es menor que el número de mujeres de 15 a 49 años.")
    return refuse(data[population] < women.sum(-1), "population-too-small", message, at=population)


def adjust_births(data: Data, comparison: Comparison, weights: Array) -> Adjustment:
    return adjust(
        data[WOMEN], data[BIRTHS], comparison.ratio, weights, data[SOURCE], data[POPULATION]
    )


def check_adjustment(result: Adjustment, chosen_by: Option) -> Iterator[Finding]:
    yield from check_factor(result.factor, chosen_by)
    yield implausible_total(result.adjusted_total)
    yield negative_rate(result, BIRTHS)


def no_factor(factor: Array, chosen_by: Option) -> Finding:
    message = _("Los grupos elegidos no dan un factor de corrección.")
    return refuse(~(factor > 0), "no-factor", message, at=chosen_by)


def check_factor(factor: Array, chosen_by: Option) -> Iterator[Finding]:
    yield no_factor(factor, chosen_by)
    least, most = PLAUSIBLE_FACTORS
    message = _(
        "El factor de corrección, {factor:.2f}, queda fuera de lo habitual ({least} a {most}). "
        "Revise los datos, y que los nacimientos sean los de un solo año.",
        least=least,
        most=most,
    )
    yield warn((factor < least) | (factor > most), "implausible-factor", message, factor=factor)


def implausible_total(total: Array, least: float = -np.inf) -> Finding:
    message = _("Una fecundidad total de {total:.1f} hijos por mujer no es verosímil.")
    implausible = (total < least) | (total > HIGHEST_TOTAL_FERTILITY)
    return warn(implausible, "implausible-fertility", message, total=total)


def implausible_birth_rate(rate: Array, population: Number) -> Finding:
    message = _(
        "Da una natalidad de {rate:.1f} por mil, que no es verosímil. La población debe ser la "
        "del mismo censo, o la de la misma muestra, que las mujeres."
    )
    implausible = (rate < PLAUSIBLE_BIRTH_RATES[0]) | (rate > PLAUSIBLE_BIRTH_RATES[1])
    return warn(implausible, "implausible-birth-rate", message, at=population, rate=1000 * rate)


def impossible_parity(parity: Array, children: Figure, ages: Array | None = None) -> Finding:
    message = _(
        "Son más de {most} hijos por mujer, lo que es imposible; puede faltar un dígito en las "
        "mujeres.",
        most=IMPOSSIBLE_PARITY,
    )
    return refuse(parity > IMPOSSIBLE_PARITY, "impossible-parity", message, at=children, ages=ages)


def implausible_parity(parity: Array, children: Figure, ages: Array | None = None) -> Finding:
    message = _("Una paridez media de más de {most} hijos no es verosímil.", most=HIGHEST_PARITY)
    return warn(parity > HIGHEST_PARITY, "implausible-parity", message, at=children, ages=ages)


def falling_parity(parity: Array, children: Figure, ages: Array | None = None) -> Finding:
    message = _("La paridez es menor que en el grupo anterior; puede haber hijos omitidos.")
    return warn(parity < previous(parity), "parity-falls", message, at=children, ages=ages)


def negative_rate(result: Adjustment, births: Figure) -> Finding:
    message = _("El desplazamiento de medio año da una tasa negativa: las tasas son irregulares.")
    return warn(result.conventional < 0, "negative-rate", message, at=births)


def heading(data: Data, text: Text) -> Heading:
    if data[SOURCE] == "census":
        return Heading(text, _("(con desplazamiento de medio año)"))
    return Heading(text, _("(sin desplazamiento de medio año)"))


def basic_data(
    data: Data, heads: Mapping[Figure, Label], overs: Mapping[Figure, Label] | None = None
) -> Results:
    columns = [
        Column(None, head, data[column], 0, over=(overs or {}).get(column, ""))
        for column, head in heads.items()
    ]
    return Results(None, _("EDAD"), GROUPS, columns, on_screen=False)


def ratio_column(head: Label, comparison: Comparison) -> Column:
    reason = _("las tasas no acumulan un valor positivo hasta esa edad.")
    return Column("ratio", head, comparison.ratio, gaps=[Gap(True, reason)])


def estimates(
    columns: list[Column],
    result: Adjustment,
    factor_label: Label,
    *,
    reported_under: list[str],
    conventional_shown: bool = True,
) -> Iterator[Block]:
    """The table: `columns`, the rates before and after the factor, and their totals."""
    columns = [
        ages_column(FERTILE_AGES),
        *columns,
        Column(
            "conventional_rate", _("TASA FEC.\n5fx"), result.conventional, shown=conventional_shown
        ),
        Column("adjusted_rate", _("TASA FEC.\nCORREGIDA"), result.adjusted),
    ]
    totals = total_fertility(result, reported_under)
    sums = {
        column.key: Value(None, _("TOTAL"), np.sum(column.values, axis=-1))
        for column in columns
        if column.key and column.key in totals.cells
    }
    below = [Line(_("TOTAL"), sums), totals]
    yield Results("estimates", _("EDAD"), GROUPS, columns, below=below)
    label = _("Factor de corrección - {how}", how=factor_label)
    yield Value("factor", label, result.factor, place="edge")
    yield from headlines(result)


def total_fertility(result: Adjustment, reported_under: list[str]) -> Line:
    total = _("FEC. TOTAL")
    reported = Value("reported_total_fertility", total, result.reported_total)
    adjusted = Value("total_fertility", total, result.adjusted_total)
    return Line(total, dict.fromkeys(reported_under, reported) | {"adjusted_rate": adjusted})


def headlines(result: Adjustment) -> Iterator[Headline]:
    label = _("Fecundidad total declarada")
    yield Headline("reported_total_fertility", label, result.reported_total)
    yield Headline("factor", _("Factor de corrección"), result.factor)
    yield Headline("total_fertility", _("Fecundidad total corregida"), result.adjusted_total)


def overall_rates(data: Data, result: Adjustment) -> Iterator[Block]:
    label = _("Tasa de fecundidad general corregida")
    yield Value("general_fertility_rate", label, result.general_rate, place="edge", added=True)
    label = _("Tasa bruta de natalidad corregida")
    known = data.has(POPULATION)
    yield Value("birth_rate", label, result.birth_rate, place="edge", added=True, shown=known)


def for_others(
    data: Data, result: Adjustment, biased: Biased, births: Figure = BIRTHS, women: Figure = WOMEN
) -> Iterator[Block]:
    census = data[SOURCE] == "census"
    yield rate_offers(result.adjusted, data[women], data[births] / data[women] if census else None)
    # A census asks for the twelve months before it.
    date = data[DATE_TO_COMPARE] - (0.5 if census else 0)
    yield dated_total(_("último año"), date, result.adjusted_total, biased)
