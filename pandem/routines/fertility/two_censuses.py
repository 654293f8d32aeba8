"""What the routines that follow cohorts of women from one census to the next have in common."""

from collections.abc import Iterator

from pandem.forms import Choice, Count, Data, Finding, Origin, refuse, twice, warn
from pandem.language import _
from pandem.methods.arrays import Array, ratio
from pandem.methods.cohorts import Chain, by_increments
from pandem.report import Column, Step, Term

INTERVAL = Choice(
    "interval", _("Intervalo entre los censos"), {5: _("5 años"), 10: _("10 años")}, required=True
)
WOMEN = twice(Count("women", _("Mujeres")))
CHILDREN = twice(Count("children_ever_born", _("Hijos tenidos"), origin=Origin.CHILDREN_BORN))
COLUMNS = [WOMEN[0], CHILDREN[0], WOMEN[1], CHILDREN[1]]

HIGHEST_PARITY = 12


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
        yield refuse(data[women] == 0, "no-women", _("No hay mujeres en este grupo."), at=women)
        message = _("Una paridez media de más de {most} hijos no es verosímil.")
        too_high = parity > HIGHEST_PARITY
        yield warn(too_high, "implausible-parity", message.fill(most=HIGHEST_PARITY), at=children)


def falling_cohort(increment: Array) -> Finding:
    message = _(
        "Estas mujeres declaran menos hijos que su misma cohorte en el primer censo; puede haber "
        "hijos omitidos, o los censos estar en orden inverso."
    )
    return warn(increment < 0, "cohort-parity-falls", message, at=CHILDREN[1])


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
