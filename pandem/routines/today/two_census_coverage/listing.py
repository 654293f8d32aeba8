"""The completeness with its range, the four methods, their points, and the corrected rates."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, refuse, warn
from pandem.language import _
from pandem.methods.arrays import Array, per_row
from pandem.methods.two_census_coverage import LARGEST_DELTA, METHODS, Coverage, expectancy_at
from pandem.report import (
    Block,
    Charts,
    Column,
    Dated,
    Estimates,
    Gap,
    Heading,
    Headline,
    Offers,
    Remark,
    Results,
    Section,
    Steps,
    Value,
    ages_column,
)
from pandem.report.blocks import Offer
from pandem.routines import timeline
from pandem.routines.censuses.two_populations import FIRST, SECOND
from pandem.routines.mortality.registered_deaths.completeness import NO_LINE
from pandem.routines.mortality.registered_deaths.listing import nobody_survives
from pandem.routines.offers import AdultSurvival
from pandem.routines.options import FAMILY_TO_COMPARE, FIT_AGES, SEX
from pandem.routines.today.census_pair import CENSUS_DATES, census_offers, interval
from pandem.routines.today.two_census_coverage import fields, teaching
from pandem.routines.today.two_census_coverage.calculation import (
    Result,
    chosen_method,
    death_columns,
    is_automatic,
)
from pandem.routines.today.two_census_coverage.fields import AGE, METHOD, MIGRANTS, OPEN_EXPECTANCY
from pandem.routines.today.two_census_coverage.steps import steps
from pandem.routines.today.two_census_coverage.teaching import WIDE_RANGE

PLAUSIBLE_COMPLETENESS = (0.6, 1.1)
PLAUSIBLE_COVERAGE_RATIO = (0.95, 1.05)
_SHORT_NAMES = [_("Equilibrio"), _("Extintas"), _("Niveladas"), _("Híbrido")]
_NO_ESTIMATE = Gap(True, _("el método no da resultado con esas edades."))


def report(data: Data, result: Result) -> Iterator[Block | Finding]:
    found = result.found
    yield from _refusals(data, result)
    yield from _doubts(data, result)

    title = _("COBERTURA DE LAS DEFUNCIONES ENTRE DOS CENSOS")
    yield Heading(title, _("Equilibrio generalizado y generaciones extintas"))
    yield _basic_data(data, found)
    yield from _summary(data, result)
    yield from _methods(result)
    yield from _points(data, found)
    yield from _sensitivity(found)
    yield from _life_table(result)
    yield Steps(AGE.labels(found.balance.ages), lambda: steps(data, result), 6)
    yield Charts(lambda: teaching.charts(data, result))
    yield from teaching.diagnosis(data, result)
    yield Offers(lambda: _offers(data, result))
    yield Dated(lambda: [_estimate(data, result)])


def _refusals(data: Data, result: Result) -> Iterator[Finding]:
    no_line, years = np.isnan(result.found.line.slope), result.found.open_life_expectancy
    yield refuse(no_line, "no-line", NO_LINE)
    message = _(
        "Los datos no le dan un valor de 1 a 30 años. Revíselos, indique uno, o haga empezar el "
        "grupo abierto a otra edad."
    )
    odd = ~no_line & ~((years >= OPEN_EXPECTANCY.least) & (years <= OPEN_EXPECTANCY.most))
    yield refuse(odd, "open-expectancy-off-scale", message, at=OPEN_EXPECTANCY)
    message = _("Este método no da resultado con estos datos; elija otro.")
    yield refuse(~no_line & ~odd & np.isnan(result.completeness), "no-estimate", message, at=METHOD)


def _is_outside(values: Array, limits: tuple[float, float]) -> Array:
    return np.asarray(~((values >= limits[0]) & (values <= limits[1])))


def _doubts(data: Data, result: Result) -> Iterator[Finding]:
    found, (least, most) = result.found, PLAUSIBLE_COMPLETENESS
    message = _(
        "La cobertura, {completeness:.2f}, no está entre {least} y {most}: corregir con ella es "
        "arriesgado. Revise también los años que abarcan las defunciones.",
        least=least,
        most=most,
    )
    odd = _is_outside(result.completeness, PLAUSIBLE_COMPLETENESS)
    yield warn(odd, "implausible-completeness", message, completeness=result.completeness)
    message = _(
        "Según el método y las edades, la cobertura va de {low:.2f} a {high:.2f}: los supuestos "
        "no se cumplen. No publique una sola cifra."
    )
    wide = found.high - found.low > WIDE_RANGE
    yield warn(wide, "estimates-differ", message, low=found.low, high=found.high)
    message = _(
        "Según la recta, los dos censos difieren en más de un 5% en su cobertura, o hay mucha "
        "migración sin anotar. Las generaciones extintas sin corregir no sirven aquí."
    )
    changed = _is_outside(found.coverage_ratio[..., 0], PLAUSIBLE_COVERAGE_RATIO)
    yield warn(changed, "census-coverage-changes", message)
    message = _(
        "Ningún delta de -{most} a {most} nivela los cocientes de las generaciones extintas: la "
        "cobertura o la migración cambian mucho con la edad.",
        most=LARGEST_DELTA,
    )
    yield warn(np.isnan(found.delta[..., METHODS.index("seg-delta")]), "no-delta", message)
    yield nobody_survives(result.table, next(iter(death_columns(data))))


def _basic_data(data: Data, found: Coverage) -> Results:
    balance = found.balance
    columns = [
        Column(None, FIRST.label, balance.first, 0),
        Column(None, SECOND.label, balance.second, 0),
        Column(None, _("Migrantes netos\npor año"), balance.migrants, 1, shown=data.has(MIGRANTS)),
    ]
    return Results(None, AGE.label, AGE.labels(balance.ages), columns, on_screen=False)


def _summary(data: Data, result: Result) -> Iterator[Block]:
    found, q = result.found, result.q_by_method[..., chosen_method(data)]
    label = _("Cobertura ({method}) =", method=METHOD.values[data[METHOD]])
    yield Value("completeness", label, result.completeness, 3)
    yield Value("completeness_low", _("mínima ="), found.low, 3, "beside")
    yield Value("completeness_high", _("máxima ="), found.high, 3, "beside")
    yield Value("factor", _("{label} =", label=_("Factor de corrección")), result.table.factor)
    label = _("Probabilidad de morir entre los 15 y los 60 años, sin corregir =")
    yield Value("reported_q15_60", label, result.q_reported)
    yield Value("q15_60", _("Corregida ="), q)
    yield Value("q15_60_low", _("mínima ="), result.q_low, 4, "beside")
    yield Value("q15_60_high", _("máxima ="), result.q_high, 4, "beside")
    yield Remark(
        _(
            "La mínima y la máxima no son un intervalo de confianza: todos los métodos suponen la "
            "misma cobertura a toda edad, y toman la migración no anotada por un cambio en la "
            "cobertura de los censos. Nada de esto vale para los menores de 5 años."
        )
    )
    yield Headline("completeness", _("Cobertura de las defunciones"), result.completeness, 3)
    yield Headline("completeness_low", _("Cobertura mínima"), found.low, 3)
    yield Headline("completeness_high", _("Cobertura máxima"), found.high, 3)
    label = _("Cobertura del censo 1 frente al 2")
    yield Headline("coverage_ratio", label, found.coverage_ratio[..., 0], 3)
    yield Headline("q15_60", _("45q15 corregida"), q)


def _methods(result: Result) -> Iterator[Block]:
    found, gaps, over = result.found, [_NO_ESTIMATE], _("Cobertura frente a")
    completeness, root = found.completeness, np.sqrt(found.coverage_ratio)
    columns = [
        Column("method", "", np.array(METHODS), shown=False),
        Column("completeness", _("ambos"), completeness, 3, gaps, over),
        Column("completeness_1", _("censo {n}", n=1), completeness / root, 3, gaps, over),
        Column("completeness_2", _("censo {n}", n=2), completeness * root, 3, gaps, over),
        Column("delta", "Delta", found.delta, 5, gaps),
        Column("coverage_ratio", _("Censo 1/\ncenso 2"), found.coverage_ratio, 3, gaps),
        Column("q15_60", "45q15", result.q_by_method, 4, gaps),
    ]
    yield Section(_("Los cuatro métodos"))
    yield Results("methods", _("Método"), _SHORT_NAMES, columns)


def _points(data: Data, found: Coverage) -> Iterator[Block]:
    balance, line, ages = found.balance, found.line, found.balance.ages
    gaps, over = [Gap((ages == 0) | (ages == ages[-1])), _NO_ESTIMATE], _("Equilibrio")
    on_line = per_row(line.intercept) + per_row(line.slope) * balance.death_rate
    columns = [
        ages_column(ages),
        Column("deaths", _("Defunc.\npor año"), balance.deaths, 0),
        Column("growth_rate", "r(x)", balance.growth_rate),
        Column("death_rate", "d(x+)", balance.death_rate, 4, gaps, over),
        Column("residual_rate", _("residuo"), balance.residual_rate, 4, gaps, over),
        Column("fitted", _("recta"), on_line, 4, gaps, over),
    ]
    for n, head in enumerate([_("ext."), _("niv."), _("híbr.")], 1):
        key, ratios = f"ratio_{METHODS[n].replace('-', '_')}", found.generations.ratio[..., n, :]
        columns.append(Column(key, head, ratios, 3, gaps, _("Cocientes")))
    yield Section(_("Los puntos de la recta y los cocientes, por edad"))
    yield Results("estimates", AGE.label, AGE.labels(ages), columns)
    label = _("Edades del ajuste: de")
    if is_automatic(data):
        label = _("Edades del ajuste, las que mejor se alinean: de")
    yield Value("first_age", label, ages[found.fitted.argmax(-1)], 0)
    yield Value("last_age", _("hasta"), (ages * found.fitted).max(-1), 0, "beside")
    if data.has(FIT_AGES):
        chosen = FIT_AGES.show(tuple(sorted({*data[FIT_AGES]})))
        yield Remark(_("Entran solo estas: {ages}.", ages=chosen))
    yield Value("intercept", _("Recta: ordenada al origen ="), line.intercept, 5)
    yield Value("slope", _("pendiente ="), line.slope, 4, "beside")
    label = _("{label} =", label=OPEN_EXPECTANCY.label)
    yield Value("open_life_expectancy", label, found.open_life_expectancy, 2)


def _sensitivity(found: Coverage) -> Iterator[Block]:
    first, last = found.ranges.T
    columns = [
        Column("first_age", "", first, 0, shown=False),
        Column("last_age", "", last, 0, shown=False),
    ]
    for n, (key, name) in enumerate(zip(METHODS, _SHORT_NAMES, strict=True)):
        by_range = found.sensitivity[..., n]
        columns.append(Column(key.replace("-", "_"), name, by_range, 3, [_NO_ESTIMATE]))
    labels = [f"{a:2g}-{b:g}" for a, b in found.ranges]
    yield Section(_("La cobertura con otras edades en el ajuste"))
    yield Results("sensitivity", _("Edades"), labels, columns)
    yield Remark(_("Las extintas sin corregir no cuentan para la mínima y la máxima."))


def _life_table(result: Result) -> Iterator[Block]:
    table = result.table
    columns = [
        ages_column(table.ages),
        Column("reported_rate", _("m(x,5)\nregistrada"), table.reported_rate, 5),
        Column("adjusted_rate", _("m(x,5)\ncorregida"), table.adjusted_rate, 5),
        Column("qx", "q(x,5)", table.qx, 5),
        Column("lx", "l(x)", table.lx, 5),
    ]
    yield Section(_("Tabla de mortalidad corregida, desde los 5 años"))
    yield Results("life_table", AGE.label, AGE.labels(table.ages), columns)


def _offers(data: Data, result: Result) -> Iterator[Offer]:
    table = result.table
    label = _("l(x)/l(10) de {whose}, de las defunciones corregidas", whose=SEX.values[data[SEX]])
    yield AdultSurvival(label, 10, table.ages[2:], table.lx[2:] / table.lx[1], data[SEX])
    yield from census_offers(data, data[AGE])


def _estimate(data: Data, result: Result) -> Estimates:
    table, found = result.table, result.found
    end = data[CENSUS_DATES][1] if data.has(CENSUS_DATES) else data[fields.SECOND_DATE]
    survival = float(table.survival(25, 60))
    e25 = float(expectancy_at(25, table, found.open_life_expectancy))
    label, date = _("defunciones corregidas"), end - interval(data) / 2
    estimate = timeline.adult_table(label, date, e25, survival, data[FAMILY_TO_COMPARE], data[SEX])
    unsure = _("la cobertura cambia mucho con el método y las edades")
    odd = _is_outside(result.completeness, PLAUSIBLE_COMPLETENESS)
    biased = [(found.high - found.low > WIDE_RANGE, unsure), (odd, _("la cobertura es extrema"))]
    return estimate._replace(biased=biased)
