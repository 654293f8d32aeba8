"""The methods of an evaluation, in the order in which they run: what each needs, and gives."""

from collections.abc import Callable, Mapping, Sequence
from typing import Literal, NamedTuple

from pandem.forms.tabulations import Sex
from pandem.language import Label, _
from pandem.workflows.evaluation.inputs import Inputs
from pandem.workflows.evaluation.reading.counted import BIRTHS, BORN, SURVIVING

Part = Literal["ages", "fertility", "children", "adults", "deaths", "life-table"]
PARTS: dict[Part, Label] = {
    "ages": _("Calidad de las edades"),
    "fertility": _("Fecundidad"),
    "children": _("Mortalidad en la niñez"),
    "adults": _("Mortalidad adulta"),
    "deaths": _("Cobertura de las defunciones"),
    "life-table": _("Tabla de mortalidad"),
}

Needs = Callable[[Inputs, int, Sex], None]


class Gives(NamedTuple):
    """A figure by its key, and that of its date if it is not the census's or the interval's."""

    key: str
    date: str = ""


class Method(NamedTuple):
    """`key` is its recipe's. `sexes` are tried in turn, and `both` only if neither other can be.

    It cannot run without the `facts` that other methods estimate, and takes those that it `may`.
    One that is not `compared` has no line in the charts. With `apart`, it takes one area at a time.
    """

    key: str
    part: Part
    censuses: Literal["each", "last", "pair"]
    needs: Needs
    sexes: Sequence[Sex] = ("both",)
    gives: Mapping[str, Gives] = {}
    facts: Sequence[str] = ()
    may: Sequence[str] = ()
    compared: bool = True
    apart: bool = False


def _everyone(inputs: Inputs, census: int, sex: Sex) -> None:
    inputs.persons(census, None)


def _persons(inputs: Inputs, census: int, sex: Sex) -> None:
    inputs.persons(census, sex)


def _two_censuses(inputs: Inputs, census: int, sex: Sex) -> None:
    for each in 0, 1:
        inputs.persons(each, sex)


def _both_sexes(inputs: Inputs, census: int, sex: Sex) -> None:
    for own in "female", "male":
        inputs.persons(census, own)


def _women(*topics: str, pair: bool = False) -> Needs:
    def needs(inputs: Inputs, census: int, sex: Sex) -> None:
        for each in (0, 1) if pair else (census,):
            inputs.of_women(each, *topics)

    return needs


def _cohorts(inputs: Inputs, census: int, sex: Sex) -> None:
    inputs.of_women(0, BORN)
    inputs.of_women(1, SURVIVING, BORN)


def _register(*with_parities: int) -> Needs:
    def needs(inputs: Inputs, census: int, sex: Sex) -> None:
        inputs.registered_births()
        _two_censuses(inputs, census, "female")
        for each in with_parities:
            inputs.of_women(each, BORN, whole=True)

    return needs


def _orphans(inputs: Inputs, census: int, sex: Sex) -> None:
    inputs.orphans(census, sex)


def _orphans_twice(inputs: Inputs, census: int, sex: Sex) -> None:
    for each in 0, 1:
        inputs.orphans(each, sex)


def _deaths(inputs: Inputs, census: int, sex: Sex) -> None:
    inputs.deaths_at(census, sex)


def _deaths_between(*, yearly: bool) -> Needs:
    def needs(inputs: Inputs, census: int, sex: Sex) -> None:
        inputs.deaths_between(sex, yearly=yearly)
        _two_censuses(inputs, census, sex)

    return needs


WOMEN: Sequence[Sex] = ("female",)
MEN: Sequence[Sex] = ("male",)
SEXES: Sequence[Sex] = "female", "male"
ANY_SEX: Sequence[Sex] = "female", "male", "both"
AGE, CHILD_LEVEL, ADULT_LEVEL, GROWTH = "parents_age", "child_level", "adult_level", "growth_rate"
TREND, SURVIVAL, LIFE_TABLE = "child_trend", "child_survival", "life_table"

_FERTILITY = {"total_fertility": Gives("total_fertility")}
_ADJUSTED = {"reported_fertility": Gives("reported_total_fertility"), **_FERTILITY}
_REGISTER = {"births_completeness": Gives("completeness"), **_FERTILITY}
_RANGE = {key: Gives(key) for key in ("completeness", "completeness_low", "completeness_high")}
_ORPHANS = {"e25": Gives("e25_from_30", "date_e25_from_30")}
_E0 = {"e0": Gives("life_expectancy")}

MODEL_TABLE = Method(
    "modern-life-table",
    "life-table",
    "last",
    _everyone,
    SEXES,
    {"e0": Gives("e0", "date")},
    compared=False,
)
METHODS = [
    Method(
        "age-sex",
        "ages",
        "each",
        _everyone,
        gives={key: Gives(f"{key}_both") for key in ("total", "whipple", "myers")},
    ),
    Method(
        "age-quality", "ages", "each", _everyone, gives={"accuracy": Gives("accuracy_index_net")}
    ),
    Method("pf-ratio", "fertility", "each", _women(BORN, BIRTHS), WOMEN, _ADJUSTED),
    Method("relational-gompertz", "fertility", "each", _women(BORN, BIRTHS), WOMEN, _FERTILITY),
    Method(
        "first-births",
        "fertility",
        "each",
        _women("first_births", "mothers", BIRTHS),
        WOMEN,
        _FERTILITY,
    ),
    Method(
        "pf-intersurvey", "fertility", "pair", _women(BORN, BIRTHS, pair=True), WOMEN, _FERTILITY
    ),
    Method("parity-increments", "fertility", "pair", _women(BORN, pair=True), WOMEN, _FERTILITY),
    Method(
        "registered-births-cohort",
        "fertility",
        "pair",
        _register(1),
        WOMEN,
        {"births_completeness": Gives("completeness")},
    ),
    Method("registered-births-intersurvey", "fertility", "pair", _register(0, 1), WOMEN, _REGISTER),
    Method(
        "child-mortality",
        "children",
        "each",
        _women(SURVIVING, BORN),
        gives={"q5": Gives("q5", "date_q5")},
    ),
    Method(
        "child-mortality-un",
        "children",
        "each",
        _women(SURVIVING, BORN),
        gives={"q5": Gives("q5", "mean_date")},
        facts=[AGE],
    ),
    Method(
        "child-mortality-intersurvey/age",
        "children",
        "pair",
        _women(SURVIVING, BORN, pair=True),
        gives={"q5": Gives("q5")},
    ),
    Method(
        "child-mortality-cohort/age",
        "children",
        "pair",
        _cohorts,
        gives={"q5": Gives("q5", "date_q5")},
    ),
    Method("maternal-orphanhood", "adults", "each", _orphans, WOMEN, _ORPHANS, [AGE]),
    Method("paternal-orphanhood", "adults", "each", _orphans, MEN, _ORPHANS, [AGE]),
    Method(
        "orphanhood-regression",
        "adults",
        "each",
        _orphans,
        SEXES,
        {"q15_60": Gives("q15_60", "mean_date")},
        [AGE],
    ),
    Method(
        "survivorship-from-birth/orphanhood",
        "adults",
        "last",
        _orphans,
        WOMEN,
        {"e25": Gives("e25", "mean_date")},
        [AGE, TREND],
    ),
    *(
        Method(
            f"adult-mortality-intersurvey/{variant}",
            "adults",
            "pair",
            _orphans_twice,
            sexes,
            {"e25": Gives("e25")},
            [AGE],
        )
        for variant, sexes in [("maternal-regression", WOMEN), ("paternal-weights", MEN)]
    ),
    *(
        Method(
            key, "adults", "pair", _two_censuses, SEXES, _E0, [CHILD_LEVEL] * must, [CHILD_LEVEL]
        )
        for key, must in [
            ("intercensal-survival", False),
            ("intercensal-projection", False),
            ("intercensal-life-table", False),
            ("intercensal-logit", True),
            ("mortara", True),
        ]
    ),
    Method(
        "two-census-coverage",
        "deaths",
        "pair",
        _deaths_between(yearly=False),
        ANY_SEX,
        {**_RANGE, "q15_60": Gives("q15_60")},
    ),
    Method(
        "intercensal-coverage",
        "deaths",
        "pair",
        _deaths_between(yearly=True),
        SEXES,
        {"completeness": Gives("completeness_2")},
    ),
    *(
        Method(key, "deaths", "each", _deaths, ANY_SEX, {**_RANGE, "q15_60": Gives("45q15")})
        for key in ("growth-balance", "preston-coale")
    ),
    Method("bocaz", "deaths", "last", _deaths, ANY_SEX),
    Method(
        "life-table",
        "deaths",
        "last",
        _deaths,
        gives={"registered_q5": Gives("q5"), "registered_e0": Gives("life_expectancy")},
        compared=False,
    ),
    MODEL_TABLE,
    Method(
        "reverse-survival",
        "fertility",
        "last",
        _both_sexes,
        gives={"birth_rate": Gives("birth_rate_0", "2.5")},
        facts=[CHILD_LEVEL, GROWTH],
        apart=True,
    ),
    Method(
        "stable-fit/l5",
        "fertility",
        "last",
        _both_sexes,
        facts=[SURVIVAL],
        may=[GROWTH],
        compared=False,
    ),
    Method("stable-diagnosis", "ages", "last", _persons, may=[CHILD_LEVEL]),
    Method("age-smoothing", "ages", "last", _persons),
    Method("age-standard", "ages", "last", _persons, facts=[CHILD_LEVEL, GROWTH]),
    Method("demeny-shorter", "ages", "pair", _two_censuses, SEXES, facts=[ADULT_LEVEL]),
    Method(
        "residual-migration",
        "ages",
        "pair",
        _two_censuses,
        SEXES,
        {"migration": Gives("migration_rate")},
        [LIFE_TABLE],
    ),
]
