"""The life table's report."""

from collections.abc import Iterator

from pandem.forms import Data, Finding, note, warn
from pandem.language import _, as_typed
from pandem.methods.arrays import ratio
from pandem.methods.life_table import GLOVER_FACTORS, RADIX, LifeTable
from pandem.report import (
    Block,
    Charts,
    Column,
    Gap,
    Heading,
    Headline,
    Line,
    Offers,
    Remark,
    Results,
    Value,
    ages_column,
)
from pandem.routines.models.abridged_table import (
    implausible_life_expectancy,
    nobody_reaches_open_group,
)
from pandem.routines.mortality.life_table.calculation import rates, rows_from_rates
from pandem.routines.mortality.life_table.charts import charts
from pandem.routines.mortality.life_table.diagnosis import diagnosis
from pandem.routines.mortality.life_table.fields import (
    AGE,
    FACTOR,
    FROM_RATES,
    INPUT,
    OPEN_GROUP,
    as_printed,
    has_single_years,
)
from pandem.routines.mortality.life_table.offers import offers
from pandem.routines.mortality.life_table.steps import steps

# A closure disagrees with the open group's rate if it is off by this share of its life expectancy,
# or moves that at birth by this many years.
CLOSURE_SHARE, CLOSURE_YEARS = 0.1, 0.25


def report(data: Data, table: LifeTable) -> Iterator[Block | Finding]:
    yield from _doubts(data, table)
    yield Heading(_("TABLAS DE MORTALIDAD"))
    yield _functions(data, table)
    label = _("Esperanza de vida al nacer")
    yield Value("life_expectancy", label, table.ex[..., 0], 2, shown=False)
    yield Headline("life_expectancy", label, table.ex[..., 0], 2)
    yield Headline("q1", _("Mortalidad infantil q(1)"), table.qx[..., 0], 5)
    survivors_to_five = table.lx[..., data[AGE].tolist().index(5)]
    yield Headline("q5", _("Mortalidad en la niñez q(5)"), 1 - survivors_to_five / RADIX, 5)

    single_years = has_single_years(data)
    yield Value("infant_separation", "f(0)=", table.infant_separation)
    yield Value(
        "child_separation", "K=", table.child_separation, place="beside", shown=not single_years
    )
    if single_years:
        for age, factor in enumerate(GLOVER_FACTORS, 1):
            yield Value(None, f"f({age})=", factor, place="beside")
    if data[INPUT] in FROM_RATES and data[FACTOR] != 1:
        remark = _("Las m(x,n) desde los 5 años se multiplicaron por {factor}.")
        yield Remark(remark.fill(factor=as_typed(data[FACTOR])), added=True)
    if data[INPUT] in FROM_RATES:
        converted = (rows_from_rates(data) & (data[AGE] < 5)).any(-1)
        message = _(
            "Bajo los 5 años, las tasas se pasaron a q(x,n) con los factores de separación."
        )
        yield note(converted, "rates-under-five", message)
    if as_printed(data):
        yield Remark(_("Con las constantes como las imprime el manual de 1986, erratas incluidas."))
    yield steps(data, table)
    yield Charts(lambda: charts(data, table))
    yield Offers(lambda: list(offers(data, table)))
    yield from diagnosis(data, table)


def _functions(data: Data, table: LifeTable) -> Results:
    ages = data[AGE]
    no_ratio = ((ages > 0) & (ages < 5)) | (ages >= ages[-2])
    columns = [
        ages_column(ages),
        Column("n", "n", table.widths, 0, [Gap(True, mark="w")]),
        Column("mx", "m(x,n)", table.mx, 5),
        Column("qx", "q(x,n)", table.qx, 5),
        Column("lx", "l(x)", table.lx, 0),
        Column("dx", "d(x,n)", table.dx, 0),
        Column("Lx", "L(x,n)", table.Lx, 0),
        Column("Tx", "T(x)", table.Tx, 0),
        Column("ex", "e(x)", table.ex, 2),
        Column("Px", "P(x,x+n)", table.Px, 5, [Gap(no_ratio, mark="---")]),
    ]
    first = Value("survival_from_birth", "P(b):", table.survival_from_birth, 5)
    last = Value("survival_open", f"P({ages[-2]:3g},w):", table.survival_open, 5)
    above, below = ([Line("", {"ex": value.label, "Px": value})] for value in (first, last))
    return Results("life_table", AGE.label, [f"{age:4g}" for age in ages], columns, above, below)


def _doubts(data: Data, table: LifeTable) -> Iterator[Finding]:
    yield nobody_reaches_open_group(table.lx)
    message = _(
        "La esperanza de vida del grupo abierto, {last:.2f}, supera la de cinco años antes, "
        "{before:.2f}: el cierre le da demasiada vida, y alarga todas las e(x)."
    )
    last, before = table.ex[..., -1], table.ex[..., -2]
    yield warn(
        last > before, "open-group-too-long", message, at=OPEN_GROUP, last=last, before=before
    )
    message = _("La esperanza de vida del grupo abierto es menor que un año; l(0) es 100000.")
    yield warn(last < 1, "open-group-too-short", message, at=OPEN_GROUP)
    yield _closure_against_rate(data, table)
    yield implausible_life_expectancy(table.ex[..., 0])


def _closure_against_rate(data: Data, table: LifeTable) -> Finding:
    chosen, by_rate = table.ex[..., -1], ratio(1, rates(data)[..., -1])
    at_birth = (by_rate - chosen) * table.lx[..., -1] / RADIX
    apart = (abs(by_rate - chosen) > CLOSURE_SHARE * by_rate) | (abs(at_birth) > CLOSURE_YEARS)
    message = _(
        "El cierre elegido da al grupo abierto {chosen:.2f} años de vida, y su propia tasa da "
        "{by_rate:.2f}. Con L(x+) = l(x)/m(x+), e(0) cambiaría en {at_birth:+.2f} años."
    )
    return warn(
        apart,
        "open-rate-disagrees",
        message,
        at=OPEN_GROUP,
        chosen=chosen,
        by_rate=by_rate,
        at_birth=at_birth,
    )
