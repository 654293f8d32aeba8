"""The life table's questions, in the order of the manual."""

import numpy as np

from pandem.forms import Ask, Choice, Data, Figure, Margin, Number, Sheet, Strip
from pandem.forms.ages import OLDEST
from pandem.language import Label, Text, _, as_typed
from pandem.routines.mortality.life_table.fields import (
    AGE,
    BY_FORMULA,
    CHILD_SEPARATION,
    COLUMNS,
    FACTOR,
    FAMILY,
    FROM_RATES,
    INFANT_SEPARATION,
    INPUT,
    LIMIT_AGE,
    MORTALITY,
    OPEN_GROUP,
    OPEN_PERSON_YEARS,
    PERSON_YEARS,
    QX,
    WEIGHT,
    formulas,
    has_single_years,
    rate_columns,
    table_ages,
)
from pandem.routines.options import SEX

# An entry is a value of the option, and then whether the rates reach below five too.
SOURCE = Choice(
    INPUT.key,
    "",
    {
        **INPUT.values,
        "rates": _("m(x,n) y q(x,n) para menores de 5"),
        "counts": _("N(x,n) y D(x,n) y q(x,n) para menores de 5"),
    },
    added={
        "rates throughout": _("m(x,n) para toda la tabla"),
        "counts throughout": _("N(x,n) y D(x,n) para toda la tabla"),
    },
)
SINGLE_YEARS = Choice(
    "single_years", "", {True: _("por años simples"), False: _("por grupos: 0, 1 a 4")}
)
OPEN_AGE = Number("open_age", _("Edad inicial del intervalo abierto"), least=10, most=OLDEST)


async def converse(ask: Ask) -> None:
    data = ask.data
    entry = await ask.choose(
        SOURCE, _("Ingrese Si"), each=_("entra {label}"), stored=_stored_source(data)
    )
    source, _space, throughout = entry.partition(" ")
    data.set(INPUT, source)
    if source in FROM_RATES:
        applies = _("aplica factor de corrección a las m(x,n)")
        await _offer(ask, FACTOR, "factor =", applies, _("no aplica factor de corrección"))
    else:
        ask.forget(FACTOR, PERSON_YEARS)
    if source == "two-probabilities":
        prompt = _("Entregue peso para interpolación lineal de q(x) p=")
        await ask.number(WEIGHT, prompt, legend=["q(x) = p * q0(x) + (1-p) * qt(x)"])
    else:
        ask.forget(WEIGHT)

    prompt = _("Ingrese Si se tiene a los menores de cinco años")
    single_years = await ask.choose(SINGLE_YEARS, prompt, stored=has_single_years(data))
    open_age = await ask.number(
        OPEN_AGE,
        _("Entregue edad inicial de intervalo abierto final"),
        stored=data[AGE][-1] if data.has(AGE) else None,
        objection=lambda age: _("Debe ser un múltiplo de 5.") if age % 5 else None,
    )
    await ask.choose(SEX, _("Ingrese Si corresponde a"))
    await _ask_separation(ask, single_years)
    if source in FROM_RATES:
        await ask.choose(PERSON_YEARS, _("Ingrese Para calcular L(x,n) según"))
    await _ask_closure(ask, open_age)

    ages = table_ages(single_years, open_age)
    strips = _strips(data, len(ages), int((ages < 5).sum()), bool(throughout))
    data.lay_out(MORTALITY, ages, [column for column, _rows in strips], only=bool(throughout))
    await ask.grid(_sheet(data, strips))


def _stored_source(data: Data) -> str:
    throughout = data[INPUT] in FROM_RATES and np.isnan(data[QX][:2]).all()
    return f"{data[INPUT]} throughout" if throughout else data[INPUT]


async def _offer(ask: Ask, option: Number, prompt: Label, yes: Text, no: Text) -> bool:
    """Asks whether an option is to be typed, and if so for its value."""
    question = Choice(f"has_{option.key}", "", {True: yes, False: no})
    typed = await ask.choose(question, _("Ingrese Si"), stored=ask.data.has(option))
    if typed:
        await ask.number(option, prompt)
    else:
        ask.forget(option)
    return typed


async def _ask_separation(ask: Ask, single_years: bool) -> None:
    yes, no = _("ingresa f(0) para cálculo de L(0,1)"), _("calcula f(0) según Coale-Demeny")
    all_typed = await _offer(ask, INFANT_SEPARATION, "f(0) =", yes, no)
    if single_years:
        ask.forget(CHILD_SEPARATION)
    else:
        yes, no = _("ingresa K para cálculo de L(1,4)"), _("calcula K según Coale-Demeny")
        all_typed &= await _offer(ask, CHILD_SEPARATION, "K =", yes, no)
    if not all_typed:
        await ask.choose(FAMILY, _("Ingrese Si desea interpolar con modelo"))


async def _ask_closure(ask: Ask, open_age: float) -> None:
    """The menu has each formula at each age (`ortega 70`), and the option just `ortega`."""
    data = ask.data
    entries: dict[str, Label] = {}
    headings: dict[str, Label] = {}
    for name in BY_FORMULA:
        by_age = formulas(data, name)
        headings[f"{name} {min(by_age)}"] = _("Según {author}:", author=OPEN_GROUP.values[name])
        for age, (a, b) in by_age.items():
            entries[f"{name} {age}"] = f"L({age}+) = {a:<5} l({age}) + {b:.7f} l({age})²"
    entries |= {name: OPEN_GROUP.values[name] for name in ("given", "limit-age")}
    headings["given"] = ""

    def for_another_age(entry: str) -> Text | None:
        age = entry.partition(" ")[2]
        if age in ("", as_typed(open_age)):
            return None
        message = _("Esa fórmula es para {age} y más, y esta tabla termina en {open_age} y más.")
        return message.fill(age=age, open_age=as_typed(open_age))

    stored = data[OPEN_GROUP]
    entry = await ask.choose(
        Choice(OPEN_GROUP.key + "_entry", "", entries, added=OPEN_GROUP.added),
        _("Ingrese Para calcular L(x+) según"),
        headings=headings,
        stored=f"{stored} {open_age:g}" if stored in BY_FORMULA else stored,
        objection=for_another_age,
        decides=OPEN_GROUP,
    )
    closure = entry.partition(" ")[0]
    data.set(OPEN_GROUP, closure)
    if closure == "given":
        await ask.number(OPEN_PERSON_YEARS, "L(x+) =")
    else:
        ask.forget(OPEN_PERSON_YEARS)
    if closure == "limit-age":
        too_low = _("Debe ser mayor que {limit}.", limit=as_typed(open_age))
        await ask.number(LIMIT_AGE, "w =", objection=lambda w: too_low if w <= open_age else None)
    else:
        ask.forget(LIMIT_AGE)


def _strips(data: Data, length: int, five: int, throughout: bool) -> list[tuple[Figure, range]]:
    """The columns to be typed, in their order, each with its rows."""
    if throughout:
        return [(column, range(length)) for column in rate_columns(data)]
    strips = [
        (column, range(five) if under_five else range(five, length))
        for column, under_five in COLUMNS[data[INPUT]]
    ]
    if data[OPEN_GROUP] == "rate" and data[INPUT] not in FROM_RATES:
        strips += [(column, range(length - 1, length)) for column in rate_columns(data)]
    return strips


def _sheet(data: Data, strips: list[tuple[Figure, range]]) -> Sheet:
    ages = data[AGE]
    columns: list[Margin | Strip] = []
    parts = []
    labelled = None
    for column, rows in strips:
        if rows != labelled:
            columns.append(Margin(AGE.label, [f"{ages[row]:4g}" for row in rows]))
            labelled = rows
        strip = Strip(column.label, column, rows)
        columns.append(strip)
        parts.append([strip])
    return Sheet(columns, parts, totals=data[INPUT] == "counts")
