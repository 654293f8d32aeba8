"""The six questions about a population, and its grids of fifteen rows."""

from pandem.forms import Ask, Choice, Count, Margin, Number, Sheet, Strip
from pandem.forms.ages import OLDEST
from pandem.language import Text, _
from pandem.methods.age_structure import is_single_years
from pandem.methods.arrays import Array
from pandem.routines.population.age_sex.calculation import (
    AGE,
    FEWEST_ROWS,
    POPULATION,
    population_ages,
)
from pandem.routines.population.by_sex import BOTH, FEMALE, MALE, NO_POPULATION

COLUMN_HEIGHT = 15


def _supplies(sex: Count, what: Text) -> Choice[bool]:
    answers = {True: _("Entrega {what}", what=what), False: _("No entrega {what}", what=what)}
    return Choice(f"has_{sex.key}", "", answers)


SUPPLIES = {
    BOTH: _supplies(BOTH, _("total ambos sexos")),
    MALE: _supplies(MALE, _("Hombres")),
    FEMALE: _supplies(FEMALE, _("Mujeres")),
}
SINGLE_YEARS = Choice(
    "single_years", "", {True: _("Entrega edades simples"), False: _("Entrega edades quinquenales")}
)
FIRST_AGE = Number("first_age", _("Edad inicial"), least=0, most=OLDEST - 10, whole=True)
OPEN_AGE = Number("open_age", _("Edad del intervalo abierto"), least=0, most=OLDEST, whole=True)


async def converse(ask: Ask) -> None:
    data = ask.data
    sexes = [
        sex
        for sex, question in SUPPLIES.items()
        if await ask.choose(question, _("Ingrese Si"), stored=data.has(sex))
    ]
    if not sexes:
        ask.start_over(NO_POPULATION)

    old = data[AGE] if data.has(AGE) else None
    single_years = await ask.choose(
        SINGLE_YEARS, _("Ingrese Si"), stored=None if old is None else is_single_years(old)
    )
    first_age = await ask.number(
        FIRST_AGE, _("Ingrese edad inicial"), stored=None if old is None else old[0]
    )

    def objection(open_age: float) -> Text | None:
        if not single_years and open_age % 5:
            return _("Con grupos quinquenales debe ser un múltiplo de 5.")
        if len(population_ages(single_years, first_age, open_age)) < FEWEST_ROWS:
            return _("Debe dejar al menos dos edades o grupos antes del intervalo abierto.")
        return None

    open_age = await ask.number(
        OPEN_AGE,
        _("Ingrese edad inicial de intervalo abierto final"),
        stored=None if old is None else old[-1],
        objection=objection,
    )
    ages = population_ages(single_years, first_age, open_age)
    data.lay_out(POPULATION, ages, sexes, only=True)
    for sex in sexes:
        await ask.grid(_sheet(sex, ages, single_years))


def _sheet(sex: Count, ages: Array, single_years: bool) -> Sheet:
    """The full columns are one part, and the short last column another."""
    starts = range(0, len(ages), COLUMN_HEIGHT)
    heads = AGE.labels(ages[::COLUMN_HEIGHT])
    strips = [
        Strip(head, sex, range(start, min(start + COLUMN_HEIGHT, len(ages))))
        for start, head in zip(starts, heads, strict=True)
    ]
    full = len(ages) // COLUMN_HEIGHT
    parts = [part for part in (strips[:full], strips[full:]) if part]

    columns: list[Margin | Strip]
    if single_years:
        columns = [Margin("", [f"{row:2}" for row in strips[0].rows]), *strips]
    else:
        labels = AGE.labels(ages, between=str(_(" a ")))
        first, *rest = (Margin("", labels[start : start + COLUMN_HEIGHT]) for start in starts)
        columns = [first, strips[0]]
        for strip, margin in zip(strips[1:], rest, strict=True):
            columns += [strip, margin]
    return Sheet(columns, parts, heading=sex.label, totals=True)
