"""What the routines that follow cohorts of women from one census to the next have in common."""

from collections.abc import Iterator, Sequence

import numpy as np

from pandem.forms import (
    Choice,
    Count,
    Data,
    Finding,
    Number,
    Origin,
    diagnose,
    few_cases,
    note,
    twice,
    warn,
)
from pandem.language import _
from pandem.methods.arrays import Array, ratio
from pandem.methods.cohorts import Chain, by_increments
from pandem.methods.fertility import FERTILE_AGES
from pandem.report import Chart, Column, Dated, Gap, Results, Step, Term, Trace
from pandem.routines.fertility.current_fertility import (
    GROUPS,
    implausible_parity,
    impossible_parity,
    no_women,
    population_too_small,
)
from pandem.routines.fertility.offers import dated_total
from pandem.routines.fertility.teaching import MANUAL_X
from pandem.routines.timeline import DATE_TO_COMPARE, Biased

INTERVAL = Choice(
    "interval", _("Intervalo entre los censos"), {5: _("5 años"), 10: _("10 años")}, required=True
)
WOMEN = twice(Count("women", _("Mujeres")))
CHILDREN = twice(Count("children_ever_born", _("Hijos tenidos"), origin=Origin.CHILDREN_BORN))
COLUMNS = [WOMEN[0], CHILDREN[0], WOMEN[1], CHILDREN[1]]
POPULATIONS = tuple(
    Number(
        f"population_{n}",
        _("Población total, censo {n}", n=n),
        above=0,
        is_count=True,
        optional=True,
    )
    for n in (1, 2)
)
SECOND_DATE = Number(
    DATE_TO_COMPARE.key,
    _("Año del segundo censo, para comparar"),
    least=DATE_TO_COMPARE.least,
    most=DATE_TO_COMPARE.most,
    optional=True,
    extra=True,
)

# With fewer, chance moves the sum of seven increments by about a tenth.
FEWEST_WOMEN = 1000
_NOTABLE_CHANGE = 0.03
FALLS = _("hay cohortes que declaran menos hijos en el segundo censo")


def groups_moved(data: Data) -> int:
    """The five-year groups that a cohort moves up between the censuses."""
    return data[INTERVAL] // 5


def parities(data: Data) -> tuple[Array, Array]:
    return ratio(data[CHILDREN[0]], data[WOMEN[0]]), ratio(data[CHILDREN[1]], data[WOMEN[1]])


def cohort_parities(data: Data) -> Chain:
    """Its `change` is each real cohort's increment, and its `cohort` the hypothetical one."""
    return by_increments(*parities(data), groups_moved(data))


def check_parities(data: Data) -> Iterator[Finding]:
    for women, children, parity in zip(WOMEN, CHILDREN, parities(data), strict=True):
        yield no_women(data, women)
        yield impossible_parity(parity, children)
        yield implausible_parity(parity, children)


def check_populations(data: Data) -> Iterator[Finding]:
    for population, women in zip(POPULATIONS, WOMEN, strict=True):
        yield population_too_small(data, population, data[women])
    message = _("La natalidad del período necesita la población total de los dos censos.")
    yield note(sum(map(data.has, POPULATIONS)) == 1, "one-population", message)


def has_populations(data: Data) -> bool:
    return all(map(data.has, POPULATIONS))


def mid_period(data: Data) -> tuple[Array, float]:
    """The women by age, and the total population: the means of the two censuses."""
    return (data[WOMEN[0]] + data[WOMEN[1]]) / 2, (data[POPULATIONS[0]] + data[POPULATIONS[1]]) / 2


def few_women(data: Data) -> Finding:
    fewest = np.minimum(data[WOMEN[0]].sum(-1), data[WOMEN[1]].sum(-1))
    return few_cases(fewest, _("mujeres en uno de los censos"), FEWEST_WOMEN)


def falling_cohort(increment: Array) -> Finding:
    message = _(
        "Estas mujeres declaran menos hijos que su misma cohorte en el primer censo; puede haber "
        "hijos omitidos, o los censos estar en orden inverso."
    )
    return warn(increment < 0, "cohort-parity-falls", message, at=CHILDREN[1])


def basic_data(data: Data, births: Sequence[Count] = ()) -> Results:
    kinds = [(_("MUJERES"), WOMEN), (_("HIJOS TENIDOS"), CHILDREN), (_("NACIMIENTOS"), births)]
    gaps = [Gap(True, _("faltan los nacimientos."))]
    columns = [
        Column(None, _("CENSO {n}", n=n), data[column], 0, gaps, over)
        for over, pair in kinds
        for n, column in enumerate(pair, 1)
    ]
    return Results(None, _("EDAD"), GROUPS, columns, on_screen=False)


def increment_columns(data: Data, chain: Chain) -> list[Column]:
    first, second = parities(data)
    return [
        Column("parity_1", _("PARIDEZ\nCENSO {n}", n=1), first),
        Column("parity_2", _("PARIDEZ\nCENSO {n}", n=2), second),
        Column("parity_increment", _("INCREMENTO\nDE PARIDEZ"), chain.change),
    ]


def increment_steps(data: Data, chain: Chain) -> Iterator[Step]:
    """The steps of `increment_columns`."""
    both = parities(data)
    for n, (women, children, parity) in enumerate(zip(WOMEN, CHILDREN, both, strict=True), 1):
        text = _("Paridez en el censo {n}: hijos tenidos (H) por mujer (M) del grupo i.", n=n)
        terms = {f"H{n}(i)": Term(data[children], 0), f"M{n}(i)": Term(data[women], 0)}
        formula = f"{{H{n}(i)}} / {{M{n}(i)}}"
        yield Step(f"parity_{n}", text, f"P{n}(i)", formula, terms, Term(parity))
    text = _(
        "Hijos que ganó la cohorte: en el primer censo tenía {years} años menos, y si aún no "
        "entraba en la tabla, se toma que no tenía hijos.",
        years=data[INTERVAL],
    )
    earlier = f"P1(i-{groups_moved(data)})"
    terms = {"P2(i)": Term(both[1]), earlier: Term(chain.earlier)}
    formula = f"{{P2(i)}} - {{{earlier}}}"
    yield Step("parity_increment", text, "dP(i)", formula, terms, Term(chain.change))


def cohort_step(data: Data, chain: Chain) -> Step:
    text = _("Paridez de una cohorte hipotética, que a cada edad gana los hijos que ganó la real.")
    before = f"P(i-{groups_moved(data)})"
    terms = {before: Term(chain.before), "dP(i)": Term(chain.change)}
    return Step("parity", text, "P(i)", f"{{{before}}} + {{dP(i)}}", terms, Term(chain.cohort))


def cohort_column(chain: Chain) -> Column:
    return Column("parity", _("COHORTE\nHIPOT. P(i)"), chain.cohort)


def parity_chart(data: Data, chain: Chain) -> Chart:
    middles = FERTILE_AGES + 2.5
    traces = [Trace(_("cohorte hipotética"), middles, chain.cohort)]
    traces += [Trace(_("censo {n}", n=n), middles, own) for n, own in enumerate(parities(data), 1)]
    caption = _("Con fecundidad constante y buenos datos, las tres curvas coinciden.")
    return Chart(_("Paridez por edad"), _("Edad"), _("Hijos por mujer"), traces, caption=caption)


def cohort_diagnosis(data: Data, chain: Chain) -> Iterator[Finding]:
    second, own = parities(data)[1][..., -1], chain.cohort[..., -1]
    change = ratio(own, second) - 1
    message = _(
        "La cohorte hipotética termina con {own:.2f} hijos, más que las mujeres de 45-49 del "
        "segundo censo ({second:.2f}): la fecundidad subió, o en él se omitieron menos hijos."
    )
    yield diagnose(
        change > _NOTABLE_CHANGE, "cohort-above", message, MANUAL_X, own=own, second=second
    )
    message = _(
        "La cohorte hipotética termina con {own:.2f} hijos, menos que las mujeres de 45-49 del "
        "segundo censo ({second:.2f}): la fecundidad bajó, o en él se omitieron más hijos."
    )
    yield diagnose(
        change < -_NOTABLE_CHANGE, "cohort-below", message, MANUAL_X, own=own, second=second
    )
    message = _(
        "La cohorte hipotética termina con casi los mismos hijos que las mujeres de 45-49 del "
        "segundo censo: no hay señal de que la fecundidad haya cambiado."
    )
    yield diagnose(abs(change) <= _NOTABLE_CHANGE, "cohort-alike", message, MANUAL_X)


def period_total(data: Data, total: Array, biased: Biased = ()) -> Dated:
    middle = data[SECOND_DATE] - data[INTERVAL] / 2
    return dated_total(_("entre los censos"), middle, total, biased)
