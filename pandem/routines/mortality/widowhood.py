"""The widowhood routines, which differ in the respondents' sex and in a few words."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Figure,
    Finding,
    Number,
    Option,
    Origin,
    SomeAges,
    Table,
    check_cells,
    plain_sheet,
    refuse,
    require,
    unused,
)
from pandem.language import Label, Text, _
from pandem.methods.adult_mortality import WIDOWED_AGES, widowhood
from pandem.methods.arrays import Array
from pandem.methods.nuptiality import (
    MARITAL_STATUS_AGES,
    FirstMarriage,
    first_marriage,
    singulate_mean_age,
)
from pandem.report import Block, Offers, Step, Value
from pandem.routines import Routine
from pandem.routines.mortality.adult_offers import FEW_WIDOWED, Doubt
from pandem.routines.mortality.dated_estimates import FAMILY, SURVEY_DATE, ask_family
from pandem.routines.mortality.dated_teaching import adult_diagnosis, adult_steps
from pandem.routines.mortality.relatives import (
    Estimates,
    Layout,
    Lesson,
    Relatives,
    fit_families,
    listings,
)
from pandem.routines.offers import MeanAgeAtMarriage, marriage_feed

GRID_AGES = np.arange(15.0, 60.0, 5.0)

SMAM_FEMALE = Number("smam_female", "SMAM(F)", least=10, most=50, optional=True)
SMAM_MALE = Number("smam_male", "SMAM(M)", least=10, most=50, optional=True)
SMAM_SOURCE = Choice(
    "smam_source",
    _("Origen de los SMAM"),
    {"given": _("entrar directamente los SMAM"), "computed": _("calcular por programa")},
    default=lambda data: "given" if data.has(SMAM_FEMALE) else "computed",
)
SINGLE_WOMEN = Count("single_women", _("Solteras"), optional=True, origin=Origin.MARITAL_STATUS)
MARRIED_WOMEN = Count(
    "ever_married_women", _("No Solteras"), optional=True, origin=Origin.MARITAL_STATUS
)
SINGLE_MEN = Count("single_men", _("Solteros"), optional=True, origin=Origin.MARITAL_STATUS)
MARRIED_MEN = Count(
    "ever_married_men", _("No Solteros"), optional=True, origin=Origin.MARITAL_STATUS
)
MARITAL_STATUS = {SMAM_FEMALE: (SINGLE_WOMEN, MARRIED_WOMEN), SMAM_MALE: (SINGLE_MEN, MARRIED_MEN)}
SMAMS = {"female": SMAM_FEMALE, "male": SMAM_MALE}
STATUS_COLUMNS = [SINGLE_WOMEN, MARRIED_WOMEN, SINGLE_MEN, MARRIED_MEN]


class Spouses(NamedTuple):
    smam_female: Array
    smam_male: Array
    estimates: Estimates
    marriages: dict[Number, FirstMarriage]


class Widowhood:
    def __init__(
        self,
        respondents: str,
        not_widowed: Count,
        widowed: Count,
        smam_prompt: Text,
        layout: Layout,
    ) -> None:
        self.respondents = respondents
        self.table = Table(
            "widowhood", [SomeAges(GRID_AGES)], [not_widowed, widowed, *STATUS_COLUMNS]
        )
        self.spouses = Relatives(self.table, not_widowed, widowed, WIDOWED_AGES[respondents])
        self.smam_prompt = smam_prompt
        self.layout = layout

    def routine(self) -> Routine:
        options: list[Option] = [SMAM_SOURCE, SMAM_FEMALE, SMAM_MALE, SURVEY_DATE, FAMILY]
        return Routine(
            options,
            [self.table],
            self.converse,
            self.check,
            self.compute,
            self.report,
            feeds=[marriage_feed(option, sex) for sex, option in SMAMS.items()],
            ways=[[self.spouses.alive, self.spouses.dead]],
        )

    async def converse(self, ask: Ask) -> None:
        given = await ask.choose(SMAM_SOURCE, _("Ingrese Para")) == "given"
        columns = [self.spouses.alive, self.spouses.dead]
        if not given:
            columns += STATUS_COLUMNS
            ask.forget(SMAM_FEMALE, SMAM_MALE)
        heads: dict[Figure, Label] = {c: str(c.label).replace(" ", "\n") for c in columns}
        ask.data.lay_out(self.table, GRID_AGES, columns)
        await ask.grid(plain_sheet(ask.data, self.table, heads, GRID_AGES))
        if given:
            await ask.number(SMAM_FEMALE, self.smam_prompt.fill(sex="F"))
            await ask.number(SMAM_MALE, self.smam_prompt.fill(sex="M"))
        await ask.number(SURVEY_DATE, _("Año en estudio"))
        await ask_family(ask, enter=True)

    def check(self, data: Data) -> Iterator[Finding]:
        yield from self.spouses.check(data)
        for option in MARITAL_STATUS:
            if data[SMAM_SOURCE] == "given":
                yield require(data, option)
            else:
                yield from unused(data, option)
                yield from _check_marital_status(data, option)

    def compute(self, data: Data) -> Spouses:
        computed = MARITAL_STATUS if data[SMAM_SOURCE] == "computed" else {}
        marriages = {option: first_marriage(*_marital_status(data, option)) for option in computed}
        female, male = (
            marriages[option].mean_age if marriages else np.array(data[option])
            for option in (SMAM_FEMALE, SMAM_MALE)
        )
        survival = widowhood(*self.spouses.counts(data), female, male, self.respondents)
        return Spouses(female, male, fit_families(data, survival), marriages)

    def report(self, data: Data, spouses: Spouses) -> Iterator[Block | Finding]:
        foot = [
            Value("smam_female", "SMAM(F)=", spouses.smam_female, 3),
            Value("smam_male", "SMAM(M)=", spouses.smam_male, 3),
        ]
        youngest = Doubt(self.spouses.ages == self.spouses.ages[0], FEW_WIDOWED)
        lesson = Lesson(lambda: self._steps(data, spouses), youngest, adult_diagnosis.widowhood)
        yield from listings(data, self.spouses, spouses.estimates, self.layout, foot, lesson)
        yield Offers(lambda: _computed_mean_ages(spouses))

    def _steps(self, data: Data, spouses: Spouses) -> Iterator[Step]:
        for sex, option in SMAMS.items():
            if option in spouses.marriages:
                yield from adult_steps.singulate_mean_age(sex, spouses.marriages[option])
        smam = {"female": spouses.smam_female, "male": spouses.smam_male}
        survival = spouses.estimates.survival
        yield from adult_steps.spouses(*self.spouses.counts(data), survival, smam, self.respondents)


def _computed_mean_ages(spouses: Spouses) -> Iterator[MeanAgeAtMarriage]:
    for sex, option in SMAMS.items():
        if option in spouses.marriages:
            years = float(spouses.marriages[option].mean_age)
            yield MeanAgeAtMarriage(f"{option.label} = {years:.2f}", years, sex)


def _marital_status(data: Data, option: Number) -> tuple[Array, Array]:
    single, married = (data.at(column, MARITAL_STATUS_AGES) for column in MARITAL_STATUS[option])
    return single, married


def _check_marital_status(data: Data, option: Number) -> Iterator[Finding]:
    ages = MARITAL_STATUS_AGES
    single, married = MARITAL_STATUS[option]
    yield from check_cells(data, single, ages)
    yield from check_cells(data, married, ages)
    nobody = data.at(single, ages) + data.at(married, ages) == 0
    yield refuse(
        nobody, "no-people", _("No hay nadie de este sexo en el grupo."), at=single, ages=ages
    )
    never_marry = data.at(married, ages)[..., -2:].sum(-1) == 0
    message = _("Nadie de 45 a 54 años se ha casado, y así no hay SMAM.")
    yield refuse(never_marry, "nobody-married", message, at=married)
    smam = singulate_mean_age(*_marital_status(data, option))
    message = _(
        "El {name} calculado, {smam:.1f}, no está entre {least} y {most}.",
        name=option.label,
        least=option.least,
        most=option.most,
    )
    outside = (smam < option.least) | (smam > option.most)
    yield refuse(outside, "out-of-range", message, at=single, smam=smam)
