"""A population that one routine holds, taken into the table of another."""

import numpy as np
import pytest
from driving import changed, document, outcome_of

from pandem.catalog import BY_ID
from pandem.forms import Data
from pandem.forms.document import from_document
from pandem.forms.feeds import copy_in
from pandem.report import Offers
from pandem.routines.offers import GrowthRate, Population
from pandem.routines.population_feeds import population_offer
from pandem.shipped import EXAMPLES


def offers(case, kind=Population):
    blocks = (item for item in outcome_of(case).items if isinstance(item, Offers))
    return [offer for block in blocks for offer in block.offers() if isinstance(offer, kind)]


def data_of(routine, changes=None):
    """Blank, unless it is the example with some changes."""
    form = BY_ID[routine].load().form
    return Data(form) if changes is None else from_document(changed(routine, changes), form)


def takes(data, key, offer):
    for feed in data.form.feeds:
        if feed.at[0].key == key and isinstance(offer, feed.kind):
            taken = feed.take(data, offer)
            if taken:
                copy_in(data, taken, "")
            return bool(taken)
    raise AssertionError(key)


def even(open_age, sex="female", first=0):
    ages = np.arange(first, open_age + 1.0)
    return population_offer(ages, np.ones(len(ages)), sex)


def test_age_sex_offers_each_sex_and_both():
    both, male, female = offers(changed("age-sex"))
    assert [offer.sex for offer in (both, male, female)] == ["both", "male", "female"]
    assert both.persons == pytest.approx(male.persons + female.persons)


def test_single_years_are_grouped_and_their_sex_comes_along():
    (men,) = offers(document(EXAMPLES / "SIMPLES.AND"))
    data = data_of("intercensal-coverage")
    assert takes(data, "population_2", men)
    table = data.tables["population"]
    assert table["age"].tolist() == list(range(0, 96, 5)) and data.options["sex"] == "male"
    assert table["population_2"][[0, -1]].tolist() == [
        men.persons[:5].sum(),
        men.persons[95:].sum(),
    ]


def test_a_filled_column_decides_the_open_age_and_the_sex():
    data = data_of("intercensal-coverage", {"sex": "female"})
    for unsuitable in even(70), even(90, "male"), even(90, "both"), even(90, first=15):
        assert not takes(data, "population_1", unsuitable)
    assert takes(data, "population_1", even(90))
    table = data.tables["population"]
    assert table["population_1"].tolist() == [5] * 15 + [16] and table["population_2"][-1] == 9873


def test_infants_join_their_group_and_a_table_may_begin_at_five():
    ages = np.array([0, 1, *range(5, 55, 5)], dtype=float)
    data = data_of("growth-balance")
    assert takes(data, "population", population_offer(ages, np.ones(12), "both"))
    assert data.tables["population"]["population"].tolist() == [2] + [1] * 10
    assert takes(data, "population", even(60, first=3))
    assert data.tables["population"]["age"][[0, -1]].tolist() == [5, 60]
    assert not takes(data, "population", even(44))


def test_deaths_come_by_the_year_with_those_of_unknown_age():
    case = changed("death-distribution", {"years": 2, "deaths_unknown": 1000})
    data = data_of("preston-coale", {"period": 3})
    assert not takes(data, "deaths", even(90))
    assert takes(data, "deaths", *offers(case)) and "period" not in data.options
    total = (sum(case["tables"]["population"]["deaths"]) + 1000) / 2
    assert data.tables["population"]["deaths"].sum() == pytest.approx(total)


def test_a_new_population_leaves_no_unknown_ages_behind():
    data = data_of("death-distribution", {"population_unknown": 50, "deaths_unknown": 5})
    assert takes(data, "population", even(90))
    assert data.options == {"deaths_unknown": 5}


@pytest.mark.parametrize("source", ["death-distribution", "growth-balance", "intercensal-coverage"])
def test_preston_coale_takes_a_growth_rate(source):
    data, offer = data_of("preston-coale"), offers(changed(source), GrowthRate)[0]
    assert takes(data, "growth_rate", offer)
    assert data.options["growth_rate"] == pytest.approx(0.03, abs=0.002)


def test_two_censuses_offer_the_growth_of_adults():
    case = changed("intercensal-coverage")
    first, second = (np.array(case["tables"]["population"][f"population_{n}"]) for n in (1, 2))
    by_age = [np.log(second[row:].sum() / first[row:].sum()) / 9.41 for row in range(2, 13)]
    _total, over_ten, median = (offer.rate for offer in offers(case, GrowthRate))
    assert over_ten == pytest.approx(0.0304, abs=5e-5)  # Manual X, chapter IX, D.4
    assert median == pytest.approx(np.median(by_age))
