"""The listings of the P/G method: by duration of marriage and, if there are such data, by age."""

from collections.abc import Iterator

from pandem.forms import Data, Finding, five_year_labels, note, warn
from pandem.language import _
from pandem.methods.fertility import FERTILE_AGES, relative_rise
from pandem.report import (
    Block,
    Charts,
    Column,
    Gap,
    Heading,
    Headline,
    Line,
    Results,
    Steps,
    Value,
    ages_column,
)
from pandem.routines.fertility import current_fertility as current
from pandem.routines.fertility import factor
from pandem.routines.fertility.current_fertility import GROUPS, SOURCE
from pandem.routines.fertility.durations import AVERAGED, HEAD, POPULATION
from pandem.routines.fertility.pf_duration import teaching
from pandem.routines.fertility.pf_duration.calculation import (
    ALL_BIRTHS,
    ALL_WOMEN,
    BIRTHS,
    CHILDREN,
    DURATION,
    PG,
    WOMEN,
    ByAge,
)
from pandem.routines.fertility.teaching import NOTABLE_TILT, rates_chart

# A tenth above the natural standard of cuadro 38.
HIGHEST_MARITAL_FERTILITY = 13
# Women who married at 20 are then 45, and few births are left.
_NEARLY_COMPLETE = 25


def report(data: Data, result: PG) -> Iterator[Block | Finding]:
    labels = five_year_labels(data[DURATION])
    how = (
        _("(duración en la entrevista)")
        if data[SOURCE] == "census"
        else _("(duración en el parto)")
    )
    yield Heading(_("MÉTODO P/G: FECUNDIDAD POR DURACIÓN DE LA UNIÓN"), how)
    yield from _doubts(data, result)
    heads = {WOMEN: _("MUJERES\nUNIDAS"), CHILDREN: _("HIJOS\nTENIDOS"), BIRTHS: _("NACIMIENTOS")}
    columns = [Column(None, head, data[column], 0) for column, head in heads.items()]
    yield Results(None, HEAD, labels, columns, on_screen=False)
    yield from _estimates(data, result, labels)
    yield Steps(labels, lambda: teaching.steps(data, result), 1)
    yield Charts(lambda: teaching.charts(result))
    yield from teaching.diagnosis(result)
    if result.by_age:
        yield from _by_age(data, result, result.by_age)


def _doubts(data: Data, result: PG) -> Iterator[Finding]:
    parity, total = result.comparison.parity, 5 * result.adjusted.sum(-1)
    yield from current.check_factor(result.factor.value, AVERAGED)
    yield from factor.uneven_ratios(result.factor)
    yield current.falling_parity(parity, CHILDREN)
    yield current.implausible_parity(parity, CHILDREN)
    message = _("Una fecundidad marital de {total:.1f} hijos por mujer no es verosímil.")
    yield warn(total > HIGHEST_MARITAL_FERTILITY, "implausible-fertility", message, total=total)
    yield current.implausible_birth_rate(result.birth_rate, POPULATION)
    years = data[DURATION][-1] + 5
    message = _(
        "La tabla termina a los {years:g} años de unión: la fecundidad total, los nacimientos y "
        "la natalidad no cuentan los hijos posteriores, y quedan bajos.",
        years=years,
    )
    yield warn(years < _NEARLY_COMPLETE, "durations-cut-short", message)
    message = _("La natalidad por duración no cuenta los nacimientos de mujeres nunca unidas.")
    yield note(data.has(POPULATION), "marital-births-only", message)


def _estimates(data: Data, result: PG, labels: list[str]) -> Iterator[Block]:
    comparison = result.comparison
    no_ratio = Gap(True, _("las tasas no acumulan un valor positivo hasta esa duración."))
    columns = [
        Column("duration", "", data[DURATION], 0, shown=False),
        Column("parity", _("PARIDEZ\nP(i)"), comparison.parity),
        Column("fertility_rate", _("TASA FEC.\ng(i)"), comparison.rate),
        Column("cumulated_fertility", _("FEC.ACUM.\nC(i)"), comparison.cumulated),
        Column("equivalent_parity", _("PARIDEZ\nEST. G(i)"), comparison.equivalent),
        Column("ratio", _("RAZÓN\nP/G"), comparison.ratio, gaps=[no_ratio]),
        Column("adjusted_rate", _("TASA FEC.\nCORREGIDA"), result.adjusted),
    ]
    label = _("FEC. TOTAL")
    reported = Value("reported_total_marital_fertility", label, comparison.cumulated[..., -1])
    total = Value("total_marital_fertility", label, 5 * result.adjusted.sum(-1))
    below = [Line(label, {"fertility_rate": reported, "adjusted_rate": total})]
    yield Results("estimates", HEAD, labels, columns, below=below)
    yield factor.value(result.factor)
    yield Value("births", _("Nacimientos corregidos"), result.births, 0, "edge")
    label = _("Tasa bruta de natalidad corregida")
    yield Value("birth_rate", label, result.birth_rate, place="edge", shown=data.has(POPULATION))
    yield Headline("factor", _("Factor de corrección"), result.factor.value)
    yield Headline("total_marital_fertility", _("Fecundidad marital total"), total.value)


def _by_age(data: Data, result: PG, by_age: ByAge) -> Iterator[Block | Finding]:
    adjustment = by_age.adjustment
    yield current.heading(data, _("EL FACTOR P/G APLICADO A LOS NACIMIENTOS POR EDAD"))
    yield current.implausible_total(adjustment.adjusted_total)
    yield current.implausible_birth_rate(adjustment.birth_rate, POPULATION)
    yield current.negative_rate(adjustment, ALL_BIRTHS)
    census = data[SOURCE] == "census"
    columns = [
        ages_column(FERTILE_AGES),
        Column(None, _("TOTAL\nMUJERES"), data[ALL_WOMEN], 0),
        Column(None, _("NACIMIENTOS"), data[ALL_BIRTHS], 0),
        Column("fertility_rate", _("TASA FEC.\nf(i)"), by_age.rate),
        Column("conventional_rate", _("TASA FEC.\n5fx"), adjustment.conventional, shown=census),
        Column("adjusted_rate", _("TASA FEC.\nCORREGIDA"), adjustment.adjusted),
    ]
    totals = current.total_fertility(adjustment, ["fertility_rate"])
    yield Results("by_age", _("EDAD"), GROUPS, columns, below=[totals])
    yield factor.value(result.factor)._replace(key=None)
    label = _("Tasa de fecundidad general corregida")
    yield Value("general_fertility_rate", label, adjustment.general_rate, place="edge")
    label, known = _("Tasa bruta de natalidad corregida"), data.has(POPULATION)
    yield Value("birth_rate_by_age", label, adjustment.birth_rate, place="edge", shown=known)
    yield Headline("total_fertility", _("Fecundidad total corregida"), adjustment.adjusted_total)
    yield Steps(GROUPS, lambda: teaching.steps_by_age(data, by_age), 2)
    yield Charts(lambda: [rates_chart(adjustment)])
    rising = relative_rise(result.comparison.ratio[..., :3]) > NOTABLE_TILT
    biased = [(rising, _("si la fecundidad baja, el factor corrige de más"))]
    yield from current.for_others(data, adjustment, biased, ALL_BIRTHS, ALL_WOMEN)
