"""Fertility and marriage."""

import numpy as np

from pandem.forms.tables import Array
from pandem.forms.tabulations import ByAge, Topic
from pandem.language import _
from pandem.workflows.recipes.lacking import (
    OTHER_AGES,
    OTHER_YEARS,
    Lacking,
    absent,
    maybe,
    need,
)
from pandem.workflows.recipes.recipe import Columns, Contents, Recipe, Variant
from pandem.workflows.recipes.sources import (
    FERTILE,
    SEXES,
    SEXES_AND_BOTH,
    Inquiry,
    Sources,
    fitting,
    groups,
)

_OLDEST_MOTHER, _CHILDREN_GROUPS = 64, groups(0, 5)


def of_women(census: Inquiry, *topics: Topic, ages: Array = FERTILE) -> dict[str, Array]:
    """The women by age, and a column for each topic, under its own name."""
    columns: dict[str, Array] = {topic: census.by_age(topic).closed(ages) for topic in topics}
    return {"age": ages, "women": census.persons("female").closed(ages)} | columns


def of_wives(census: Inquiry, *topics: Topic, durations: Array) -> dict[str, Array]:
    """The same for the ever married, by duration."""
    columns: dict[str, Array] = {t: census.by_duration(t).closed(durations) for t in topics}
    wives = census.by_duration("ever_married").closed(durations)
    return {"duration": durations, "women": wives} | columns


def of_both(sources: Sources, *topics: Topic) -> dict[str, Array]:
    return numbered({n: of_women(census, *topics) for n, census in sources.pair.items()})


def numbered(tables: dict[int, dict[str, Array]]) -> dict[str, Array]:
    """Two censuses' tables as one, with `_1` and `_2` after each key but the rows'."""
    return {
        key if key in ("age", "duration") else f"{key}_{n}": own
        for n, table in tables.items()
        for key, own in table.items()
    }


def _one_census(sources: Sources) -> dict[str, object]:
    return {"survey_date": sources.last.date, "population": sources.total()}


def _two_censuses(sources: Sources) -> dict[str, object]:
    totals = {f"population_{n}": maybe(census.total) for n, census in sources.pair.items()}
    return {"interval": sources.five_or_ten, "survey_date": sources.last.date, **totals}


def _pf_ratio(sources: Sources) -> Contents:
    table = of_women(sources.last, "children_ever_born", "births")
    return Contents(_one_census(sources), fertility=table)


def _first_births(sources: Sources) -> Contents:
    table = of_women(sources.last, "mothers", "births", "first_births")
    return Contents(_one_census(sources), fertility=table)


def _pf_intersurvey(sources: Sources) -> Contents:
    table = of_both(sources, "children_ever_born", "births")
    return Contents(_two_censuses(sources), fertility=table)


def _parity_increments(sources: Sources) -> Contents:
    return Contents(_two_censuses(sources), fertility=of_both(sources, "children_ever_born"))


def _in_columns(by_age: Array) -> dict[str, Array]:
    return {f"age_{age:g}": by_age[..., n] for n, age in enumerate(FERTILE)}


def _yearly(register: ByAge | None, wanted: np.ndarray) -> Array:
    return need(need(register, OTHER_YEARS).grouped(FERTILE, 50), OTHER_AGES)[..., wanted, :]


def _register(sources: Sources, span: int) -> dict[str, Columns]:
    """The births of the years before the census, with each year's women or the censuses'."""
    registers, end = sources.registers, np.floor(sources.last.date + 0.5)
    wanted = (registers.years < end) & (registers.years >= end - span)
    years = registers.years[wanted]
    if len(years) < span:
        raise Lacking(OTHER_YEARS)
    births = _yearly(registers.births, wanted)
    if registers.women is not None:
        with np.errstate(all="ignore"):
            rates = births / _yearly(registers.women, wanted)
        return {"rates": {"year": years} | _in_columns(rates)}
    censuses = sources.pair.values()
    women = np.stack([census.persons("female").closed(FERTILE) for census in censuses], axis=-2)
    return {
        "births": {"year": years} | _in_columns(births),
        "censuses": {"date": np.array([census.date for census in censuses])} | _in_columns(women),
    }


def _register_and_census(sources: Sources) -> Contents:
    """As many cohorts as the register has followed from their 15th birthday, from two to four."""
    cohorts = next((n for n in (4, 3) if maybe(_register, sources, 5 * n)), 2)
    parities = of_women(sources.last, "children_ever_born", ages=FERTILE[:cohorts])
    register = _register(sources, 5 * cohorts)
    return Contents({"survey_date": sources.last.date}, parities=parities, **register)


def _register_between_censuses(sources: Sources) -> Contents:
    options = {"survey_date": sources.last.date, "interval": sources.five_or_ten}
    parities = of_both(sources, "children_ever_born")
    return Contents(options, parities=parities, **_register(sources, sources.five_or_ten))


def _natural_fertility(sources: Sources) -> Contents:
    ages = of_women(sources.last, "married", "ever_married", ages=groups(15, 50))
    ages["single"] = ages["women"] - ages.pop("ever_married")
    durations = of_wives(sources.last, "children_ever_born", durations=groups(0, 10))
    earliest = {"earliest_marriage_age": sources.required("earliest_marriage_age")}
    return Contents(_one_census(sources) | earliest, durations=durations, ages=ages)


def _pf_duration(sources: Sources) -> Contents:
    census = sources.last
    topics: tuple[Topic, ...] = "ever_married", "children_ever_born", "births"
    durations = fitting(groups(0, 30), *map(census.by_duration, topics), closed=True)
    return Contents(
        _one_census(sources),
        durations=of_wives(census, *topics[1:], durations=durations),
        ages=maybe(of_women, census, "births"),
    )


def _reverse_survival(sources: Sources) -> Contents:
    no_total = absent(_("una población total común a todas las áreas"))
    options = sources.dated_model()
    children = {"age": _CHILDREN_GROUPS}
    for sex in SEXES:
        children[sex] = sources.last.persons(sex).closed(_CHILDREN_GROUPS)
        options[f"population_{sex}"] = need(sources.total(sex), no_total)
    level = sources.level("child_level")
    options |= (
        {"level": level} if level else {"l2": sources.required("child_survival", ("both", 2))}
    )
    censuses = maybe(_totals, sources)
    if censuses is None:
        options["growth_rate"] = sources.required("growth_rate")
    return Contents(options, children=children, censuses=censuses)


def _totals(sources: Sources) -> Columns:
    censuses = sources.pair.values()
    totals = [census.persons("both").open(np.zeros(1)) for census in censuses]
    return {"date": [census.date for census in censuses], "population": np.concatenate(totals, -1)}


def _own_children(sources: Sources) -> Contents:
    census, ages = sources.last, np.arange(15.0, _OLDEST_MOTHER + 1)
    own = need(census.own_children, absent(_("hijos propios")))
    if own.shape[-1] <= _OLDEST_MOTHER:
        raise Lacking(OTHER_AGES)
    own, young = own[..., 15 : _OLDEST_MOTHER + 1], np.arange(float(own.shape[-2]))
    mothers = {"age": ages, "women": census.persons("female").rows(ages, _OLDEST_MOTHER + 1)}
    mothers |= {f"child_{n}": own[..., n, :] for n in range(len(young))}
    apart = (census.persons("both").rows(young, len(young)) - own.sum(-1)).clip(0)
    family = sources.fact("family")
    options = {
        "survey_date": census.date,
        "child_family": family,
        "adult_family": family,
        "child_level": sources.fact("child_level", "both") or sources.required_level("child_level"),
        "adult_level": sources.required_level("adult_level"),
    }
    mortality = None
    if trend := sources.fact("child_trend"):
        mortality = {"date": trend.dates, "child_level": trend.levels}
        del options["child_level"]
    unmatched = {"age": young, "children": apart}
    return Contents(options, mothers=mothers, unmatched=unmatched, mortality=mortality)


def _mean_age(sources: Sources) -> Contents:
    parities = maybe(of_women, sources.last, "children_ever_born") or {}
    births = maybe(of_women, sources.last, "births") or {}
    return Contents({}, fertility=parities | births or of_women(sources.last, "births"))


def _single(sources: Sources, census: Inquiry) -> dict[str, Array]:
    married, persons = census.by_age("ever_married", sources.sex), census.persons(sources.sex)
    ages = maybe(fitting, groups(10, 50), married, persons, closed=True)
    ages = groups(15, 50) if ages is None or ages[-1] < 50 else ages
    everybody = persons.closed(ages)
    return {"age": ages, "population": everybody, "single": everybody - married.closed(ages)}


def _marriage_age(sources: Sources) -> Contents:
    return Contents({"sex": sources.sex}, marital_status=_single(sources, sources.last))


def _marriage_age_between(sources: Sources) -> Contents:
    tables = {n: _single(sources, census) for n, census in sources.pair.items()}
    rows = min(len(own["age"]) for own in tables.values())
    same = {n: {key: own[..., -rows:] for key, own in table.items()} for n, table in tables.items()}
    options = {"sex": sources.sex, "interval": sources.five_or_ten}
    return Contents(options, marital_status=numbered(same))


def _el_badry(sources: Sources) -> Contents:
    table = of_women(sources.last, "mothers", "parity_not_stated")
    table["not_stated"] = table.pop("parity_not_stated")
    table["childless"] = table["women"] - table.pop("mothers") - table["not_stated"]
    return Contents({}, women=table)


WOMEN = SEXES[:1]
RECIPES = [
    Recipe("pf-ratio", _pf_ratio, WOMEN),
    Recipe("first-births", _first_births, WOMEN),
    Recipe("pf-intersurvey", _pf_intersurvey, WOMEN),
    Recipe("parity-increments", _parity_increments, WOMEN),
    Recipe("registered-births-cohort", _register_and_census, WOMEN),
    Recipe("registered-births-intersurvey", _register_between_censuses, WOMEN),
    Recipe("natural-fertility-duration", _natural_fertility, WOMEN),
    Recipe("pf-duration", _pf_duration, WOMEN),
    Recipe("reverse-survival", _reverse_survival),
    Recipe("own-children", _own_children, WOMEN),
    Recipe("mean-age-childbearing", _mean_age, WOMEN),
    Recipe("singulate-mean-age", _marriage_age, SEXES_AND_BOTH),
    Recipe(
        "singulate-mean-age",
        _marriage_age_between,
        SEXES,
        Variant("two-censuses", "D", _("entre dos censos")),
    ),
    Recipe("el-badry", _el_badry, WOMEN),
]
