"""Each cohort's net migrants by the three estimates, and their totals."""

from collections.abc import Iterator

from pandem.forms import Data, Finding, warn
from pandem.language import _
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
    Steps,
    Value,
    ages_column,
)
from pandem.routines.today.census_pair import census_offers
from pandem.routines.today.residual_migration import teaching
from pandem.routines.today.residual_migration.calculation import (
    Result,
    check_survival,
    whole_years,
)
from pandem.routines.today.residual_migration.fields import AGE, METHOD, NATIONAL, uses_life_table

LARGEST_RATE, LARGEST_CENSUS_RATIO = 50, 1.25
OLD_AGE, OLD_SHARE = 70, 0.25
_NOBODY = _("la cohorte no tiene a nadie en ningún censo.")


def report(data: Data, result: Result) -> Iterator[Block | Finding]:
    found = result.found
    yield from check_survival(data, found.survival)
    yield from _doubts(data, result)

    how = _("Con una tabla de mortalidad")
    if not uses_life_table(data):
        how = _("Con la supervivencia de todo el país entre los censos")
    yield Heading(_("MIGRACIÓN NETA POR RESIDUO"), how)
    table = _cohorts(data, result)
    yield table
    label = _("Factor que lleva el censo 1 a {t} años del censo 2 =", t=whole_years(data))
    yield Value("adjustment", label, found.cohorts.adjustment)
    label = _("Migrantes netos ({method}) =", method=METHOD.values[data[METHOD]])
    yield Value("net_migrants", label, result.migrants.sum(-1), 0)
    yield from _remarks(data)
    yield Headline("net_migrants", _("Migrantes netos"), result.migrants.sum(-1), 0)
    yield Headline("migration_rate", _("Tasa anual de migración, por mil"), result.total_rate, 2)
    yield Steps(table.labels, lambda: teaching.steps(data, result), 2)
    yield Charts(lambda: teaching.charts(data, result))
    yield from teaching.diagnosis(data, result)
    yield Offers(lambda: census_offers(data, data[AGE]))


def _doubts(data: Data, result: Result) -> Iterator[Finding]:
    message = _(
        "Una migración neta de {rate:.0f} por mil al año es muy rara: vea si el área cambió de "
        "límites, o si los censos son comparables."
    )
    rate = result.total_rate
    yield warn(abs(rate) > LARGEST_RATE, "implausible-migration", message, rate=rate)
    old = result.found.cohorts.ages + whole_years(data) >= OLD_AGE
    sizes, of_old = abs(result.migrants), result.migrants[..., old].sum(-1)
    message = _(
        "De los {total:.0f} migrantes netos, {old:.0f} tienen {age} años o más en el censo 2. A "
        "esa edad el residuo suele ser un error de las edades o de la mortalidad: no publique el "
        "total.",
        age=OLD_AGE,
    )
    weighs = (abs(of_old) > OLD_SHARE * sizes.sum(-1)) & (abs(rate) > teaching.NOTABLE_RATE)
    yield warn(weighs, "old-cohorts-weigh", message, total=result.migrants.sum(-1), old=of_old)
    if not uses_life_table(data):
        message = _(
            "En el país, la cohorte que empieza a esta edad crece más de un 25%: los censos no "
            "son comparables, o hay mucha inmigración del exterior."
        )
        grows, ages = result.found.survival > LARGEST_CENSUS_RATIO, result.found.cohorts.ages
        yield warn(grows, "implausible-survival", message, at=NATIONAL[1], ages=ages)


def _cohorts(data: Data, result: Result) -> Results:
    found, cohorts, over = result.found, result.found.cohorts, _("Migrantes netos")
    heads = {"forward": _("prosp."), "reverse": _("retrosp."), "mean": _("media")}
    columns = [
        ages_column(cohorts.ages),
        Column("age_2", "", cohorts.ages + whole_years(data), 0, shown=False),
        Column("population_1", _("censo {n}", n=1), cohorts.first, 0, over=_("Cohorte")),
        Column("survivors", _("censo {n}", n=2), cohorts.survivors, 0, over=_("Cohorte")),
        Column("survival_ratio", "S", found.survival),
        *(Column(key, heads[key], own, 0, over=over) for key, own in found.migrants.items()),
        Column("migration_rate", _("Por\nmil"), result.rate, 1, [Gap(True, _NOBODY)]),
    ]
    label = _("Total")
    totals = {key: Value(key, label, own.sum(-1), 0) for key, own in found.migrants.items()}
    totals["population_1"] = Value(None, label, cohorts.first.sum(-1), 0)
    totals["survivors"] = Value(None, label, cohorts.survivors.sum(-1), 0)
    totals["migration_rate"] = Value("migration_rate", label, result.total_rate, 1, "line", _NOBODY)
    head = _("Edad en\nel censo 1")
    return Results("cohorts", head, AGE.labels(cohorts.ages), columns, below=[Line(label, totals)])


def _remarks(data: Data) -> Iterator[Remark]:
    yield Remark(
        _(
            "S es la relación de supervivencia, y la tasa por mil es anual. No entran los nacidos "
            "entre los censos, y todo cambio en la cobertura censal pasa por migración."
        )
    )
    if uses_life_table(data):
        yield Remark(
            _(
                "Si la población crece, la tabla de mortalidad le quita demasiadas personas a la "
                "cohorte abierta, que muestra inmigrantes falsos."
            )
        )
    else:
        yield Remark(
            _(
                "Las relaciones del país absorben los errores que el área comparte con él, y "
                "pueden pasar de 1. También absorben la migración internacional."
            )
        )
