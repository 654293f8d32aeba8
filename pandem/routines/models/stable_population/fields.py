"""The stable population's options and tables, and the questions that fill them."""

from typing import Any

from pandem.forms import (
    Ask,
    Choice,
    Data,
    Feed,
    Figure,
    FixedAges,
    Number,
    OpenGroups,
    Option,
    Origin,
    Table,
    Taken,
)
from pandem.forms.ages import WITH_INFANTS
from pandem.language import Label, _
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.stable import GROWTH_RATES, MEAN_AGES_OF_FERTILITY
from pandem.routines.asking import ask_number, ask_options, ask_table
from pandem.routines.models.model_choice import ModelChoice
from pandem.routines.offers import (
    FertilityRates,
    MeanAgeAtChildbearing,
    WholeLifeTable,
    growth_feed,
)
from pandem.routines.options import idle

AGE = OpenGroups([WITH_INFANTS], youngest_open=70)
SURVIVORS = Figure(
    "lx", _("Sobrevivientes l(x)"), origin=Origin.ESTIMATES, heads="sobrevivientes|survivors"
)
PERSON_YEARS = Figure(
    "Lx", _("Años vividos L(x,n)"), origin=Origin.ESTIMATES, heads="vividos|lived|person.years"
)
LIFE_TABLE = Table("life_table", [AGE], [SURVIVORS, PERSON_YEARS], optional=True)
MOTHERS_AGE = FixedAges(FERTILE_AGES)
RATE_BY_AGE = Figure("fertility_rate", _("Tasa de fecundidad"), origin=Origin.ESTIMATES)
FERTILITY = Table("fertility", [MOTHERS_AGE], [RATE_BY_AGE], optional=True)
TABLES = [LIFE_TABLE, FERTILITY]


def is_female(data: Data) -> bool:
    return data[SEX] == "female"


def rates_given(data: Data) -> list[Number]:
    return [rate for rate in RATES if data.has(rate)]


def _rate(key: str, label: Label, **limits: Any) -> Number:
    def applies(data: Data) -> bool:
        return key in data.options or not rates_given(data)

    return Number(key, label, optional=True, applies=applies, **limits)


MODEL: ModelChoice = ModelChoice(lambda data: not data.has(LIFE_TABLE), is_female)
SEX = MODEL.sex
GROWTH = _rate("growth_rate", _("Tasa de crecimiento"), least=GROWTH_RATES[0], most=GROWTH_RATES[1])
BIRTHS = _rate("birth_rate", _("Tasa de natalidad"), above=0)
REPRODUCTION = _rate("gross_reproduction_rate", _("Tasa bruta de reproducción"), above=0)
RATES: list[Number] = [GROWTH, BIRTHS, REPRODUCTION]
MEAN_AGE = Number(
    "mean_age_childbearing",
    _("Edad media de la fecundidad"),
    default=29,
    least=MEAN_AGES_OF_FERTILITY[0],
    most=MEAN_AGES_OF_FERTILITY[-1],
    applies=lambda data: is_female(data) and not data.has(FERTILITY),
)
OPTIONS: list[Option] = [*MODEL.options, *RATES, MEAN_AGE]

OWN_MORTALITY = Choice(
    "mortality_source",
    _("Mortalidad"),
    {False: _("de una tabla modelo de Coale y Demeny"), True: _("de una tabla propia")},
)
OWN_FERTILITY = Choice(
    "fertility_source",
    _("Fecundidad por edad"),
    {False: _("de un patrón modelo"), True: _("de tasas propias")},
)


async def converse(ask: Ask) -> None:
    data = ask.data
    if await ask.choose(OWN_MORTALITY, OWN_MORTALITY.label, stored=data.has(LIFE_TABLE)):
        ask.forget(MODEL.family, *MODEL.indices, MODEL.from_age, MODEL.age)
        await ask_table(ask, LIFE_TABLE, [SURVIVORS, PERSON_YEARS])
        await ask_options(ask, SEX)
    else:
        data.put_aside(LIFE_TABLE)
        await MODEL.converse(ask)
    if is_female(data) and await ask.choose(
        OWN_FERTILITY, OWN_FERTILITY.label, stored=data.has(FERTILITY)
    ):
        await ask_table(ask, FERTILITY, [RATE_BY_AGE])
    else:
        data.put_aside(FERTILITY)
    await ask_options(ask, MEAN_AGE)
    await _ask_rate(ask)
    ask.forget(*idle(data, MODEL.sex_ratio))


async def _ask_rate(ask: Ask) -> None:
    data = ask.data
    rates = {rate.key: rate for rate in RATES if is_female(data) or rate is not REPRODUCTION}
    entries = {key: rate.label for key, rate in rates.items()}
    if data.has(FERTILITY):
        entries[FERTILITY.key] = _("Las tasas de fecundidad por edad")
    usual = FERTILITY.key if data.has(FERTILITY) else GROWTH.key
    stored = next((key for key in rates if key in data.options), usual)
    which = Choice("rate", _("Dato que fija el crecimiento"), entries)
    chosen = rates.get(await ask.choose(which, which.label, stored=stored))
    ask.forget(*(rate for rate in RATES if rate is not chosen))
    if chosen is REPRODUCTION:
        await ask_number(ask, REPRODUCTION)
    elif chosen:
        legend = [_("Por persona: 25 por mil se escribe 0.025.")]
        await ask.number(chosen, _("{label}:", label=chosen.label), legend=legend)


def _life_table(data: Data, offer: WholeLifeTable) -> Taken:
    return {
        AGE: offer.ages,
        SURVIVORS: offer.lx,
        PERSON_YEARS: offer.Lx,
        SEX: offer.sex or data[SEX],
    }


FEEDS: list[Feed[Any]] = [
    *MODEL.feeds(),
    Feed(WholeLifeTable, [SURVIVORS, PERSON_YEARS], _life_table),
    Feed(
        FertilityRates,
        [RATE_BY_AGE],
        lambda data, offer: {MOTHERS_AGE: FERTILE_AGES, RATE_BY_AGE: offer.rates},
    ),
    Feed(
        FertilityRates,
        [REPRODUCTION],
        lambda data, offer: {REPRODUCTION: 5 * offer.rates.sum() / (1 + data[MODEL.sex_ratio])},
    ),
    Feed(
        MeanAgeAtChildbearing,
        [MEAN_AGE],
        lambda data, offer: None if offer.of_births else {MEAN_AGE: offer.years},
    ),
    growth_feed(GROWTH),
]
