"""The limits that Manual X's methods of mortality and of ages share, and their rarer questions."""

import pytest
from driving import changed, nan, result
from typist import Typist

from pandem.catalog import BY_ID
from pandem.forms.document import from_document
from pandem.help import page
from pandem.language import Problem

COLOMBIA = "intercensal-survival/colombia-1951-1964"
BY_COHORT = ["intercensal-survival", "intercensal-projection", "intercensal-coverage"]
BY_COHORT += ["intercensal-logit/panama-1960-1970", "mortara/panama-1960-1970"]
COUNTED = {
    "widowhood-duration": "dead",
    "survivorship-from-birth/bolivia-1975-orphanhood": "dead",
    "preston-coale": "deaths",
    "growth-balance": "deaths",
    "intercensal-life-table": "population_1",
    "stable-fit/brazil-1960-west": "males",
    "stable-diagnosis": "population",
    "age-smoothing": "population",
    "age-standard": "population",
    "demeny-shorter": "population_1",
    **dict.fromkeys(BY_COHORT[:3], "population_1"),
}


def with_ages(name, ages):
    """Changes that give the first table those rows."""
    which, table = next(iter(changed(name)["tables"].items()))
    key = "age" if "age" in table else "duration"
    columns = {column: [own[-1]] * len(ages) for column, own in table.items()}
    return {f"{which}.": columns | {key: list(ages)}}


def warnings(name, changes):
    return {own["code"] for own in result(name, changes)["warnings"]}


@pytest.mark.parametrize(("name", "column"), COUNTED.items())
def test_an_empty_or_negative_count_is_refused(name, column):
    for figure, code in (nan, "empty-cell"), (-1, "negative"):
        error = result(name, {(column, 2): figure})["error"]
        assert (error["code"], error["column"]) == (code, column)


@pytest.mark.parametrize("name", [*COUNTED, "adult-mortality-intersurvey"])
def test_groups_must_be_consecutive(name):
    with pytest.raises(Problem, match=r"\.(age|duration)"):
        result(name, with_ages(name, [0, 5, 10, *range(20, 80, 5)]))


@pytest.mark.parametrize(
    ("name", "ages"),
    [
        ("widowhood-duration", [30, 35]),
        ("intercensal-life-table", range(0, 45, 5)),
        ("intercensal-life-table", range(0, 95, 5)),
        ("age-smoothing", range(48)),
    ],
)
def test_a_table_that_ends_or_begins_beyond_the_method_is_not_read(name, ages):
    with pytest.raises(Problem, match=r"\.(age|duration)"):
        result(name, with_ages(name, ages))


@pytest.mark.parametrize(
    ("name", "changes", "key"),
    [
        ("adult-mortality-intersurvey", {"interval": 7}, "interval"),
        ("demeny-shorter", {"interval": 7}, "interval"),
        ("intercensal-coverage", {"survival_ratio": [0.9] * 16}, "survival_ratio"),
    ],
)
def test_what_a_method_does_not_take_is_not_read(name, changes, key):
    with pytest.raises(Problem, match=key):
        result(name, changes)


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        *((name, {"interval": 20.6, "whole_interval": 21}, "out-of-range") for name in BY_COHORT),
        ("adult-mortality-intersurvey/mothers-regression", {"mean_age": 17}, "out-of-range"),
        ("preston-coale", {("population", 3): 0}, "no-people"),
        ("growth-balance", {("deaths", 15): 0}, "no-deaths"),
    ],
)
def test_refusals(name, changes, code):
    assert result(name, changes)["error"]["code"] == code


@pytest.mark.parametrize(
    ("name", "changes", "key"),
    [
        ("child-mortality-cohort", {("children_ever_born_1", 3): 2e7}, "qx"),
        ("survivorship-from-birth/bolivia-1975-orphanhood", {("l2", 6): 0.01}, "lx"),
        (
            "adult-mortality-intersurvey/mothers-regression",
            {("proportion_alive_1", 1): 0.3},
            "survival",
        ),
    ],
)
def test_an_estimate_that_is_no_probability_is_null(name, changes, key):
    assert "not-a-probability" in warnings(name, changes)
    assert None in result(name, changes)["tables"]["estimates"][key]


NO_DEATHS = dict.fromkeys(["deaths_1", "deaths_2", "deaths_3"])


@pytest.mark.parametrize(
    ("name", "changes", "key", "printed", "extended"),
    [
        ("stable-diagnosis", {}, "level", 24, 24.5),
        ("stable-fit/brazil-1960-west", {}, "l5", 0.98, 0.993),
        ("intercensal-coverage", NO_DEATHS, "level", 24, 24.5),
    ],
)
def test_a_level_beyond_the_printed_tables_is_told(name, changes, key, printed, extended):
    assert "extended-level" not in warnings(name, changes | {key: printed})
    assert "extended-level" in warnings(name, changes | {key: extended})


class Listener(Typist):
    """Keeps each question's key with whether it may be left blank, and the grids' headings."""

    def __init__(self, name, changes=None):
        self.questions, self.headings = {}, []
        case = changed(name, changes)
        routine = BY_ID[case["routine"]].load()
        super().__init__(routine, from_document(case, routine.form))

    async def choose(self, field, prompt, *, optional=False, **how):
        self.questions[field.key] = optional
        return await super().choose(field, prompt, **how)

    number = choose

    async def grid(self, sheet):
        self.headings.append(str(sheet.heading))


def test_the_second_total_is_optional_only_with_a_whole_interval():
    assert not Listener(COLOMBIA, {"interval": 13.2}).questions["total_2"]
    assert Listener(COLOMBIA, {"interval": 13}).questions["total_2"]


def test_the_grid_says_which_ages_the_survivors_have():
    assert "13 años más" in Listener(COLOMBIA).headings[0]


def test_truncated_cohorts_are_asked_where_they_end():
    assert "last_age" in Listener("intercensal-coverage", {"cohorts": "truncated"}).questions
    assert "last_age" not in Listener("intercensal-coverage", {"cohorts": "open"}).questions


@pytest.mark.parametrize("routine", ["child-mortality-intersurvey", "child-mortality-cohort"])
def test_the_question_of_dead_or_surviving_has_its_help(routine):
    assert "children.counted_2" in Listener(routine).questions
    assert page(routine).entry("children.counted_2")
