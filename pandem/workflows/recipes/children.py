"""Child mortality, from the children ever born and surviving."""

from functools import partial

from pandem.forms.tables import Array
from pandem.forms.tabulations import Topic
from pandem.language import _
from pandem.workflows.recipes.fertility import numbered, of_wives, of_women
from pandem.workflows.recipes.recipe import Contents, Recipe, Variant
from pandem.workflows.recipes.sources import BY_DURATION, FERTILE, Inquiry, Sources, fitting, groups

_BY_AGE = Variant("age", "E", _("por edad"))
_BY_DURATION = Variant("duration", "D", BY_DURATION)
_TOPICS: tuple[Topic, ...] = "children_ever_born", "children_surviving"


def _children(by: Variant, topics: dict[Inquiry, tuple[Topic, ...]]) -> list[dict[str, Array]]:
    """Each census's table of its topics, in the rows that they all have."""
    if by is _BY_AGE:
        counts = [census.by_age(topic) for census, own in topics.items() for topic in own]
        ages = fitting(FERTILE, *counts, closed=True)
        return [of_women(census, *own, ages=ages) for census, own in topics.items()]
    counts = [census.by_duration(topic) for census, own in topics.items() for topic in own]
    durations = fitting(groups(0, 30), *counts, closed=True)
    return [of_wives(census, *own, durations=durations) for census, own in topics.items()]


def _one_census(by: Variant, sources: Sources) -> Contents:
    (table,) = _children(by, {sources.last: _TOPICS})
    return Contents(sources.dated_model() | {"sex": "both"}, children=table)


def _two_censuses(by: Variant, of_first: tuple[Topic, ...], sources: Sources) -> Contents:
    tables = _children(by, {sources.pair[1]: of_first, sources.pair[2]: _TOPICS})
    options = sources.dated_model() | {"interval": sources.five_or_ten}
    return Contents(options, children=numbered(dict(enumerate(tables, 1))))


RECIPES = [
    Recipe("child-mortality", partial(_one_census, _BY_AGE)),
    Recipe("child-mortality-duration", partial(_one_census, _BY_DURATION)),
    *(
        Recipe(routine, partial(_two_censuses, by, of_first), variant=by)
        for routine, of_first in [
            ("child-mortality-intersurvey", _TOPICS),
            ("child-mortality-cohort", _TOPICS[:1]),
        ]
        for by in (_BY_AGE, _BY_DURATION)
    ),
]
