"""The report of the population that is projected, be it the nation or a major area."""

from collections.abc import Iterator

from pandem.forms import Data, Finding
from pandem.language import _
from pandem.methods.components import Course
from pandem.methods.rounding import largest_remainders, nested_remainders
from pandem.report import Block, Chart, Dated, Pages, Section, Step
from pandem.routines.projections.components import fields as f
from pandem.routines.projections.components.calculation import single_ages
from pandem.routines.projections.components.doubts import of_the_projection
from pandem.routines.projections.components.feeds import dated
from pandem.routines.projections.components.listing import (
    component_pages,
    course_blocks,
    headlines,
)
from pandem.routines.projections.components.steps import (
    backward_steps,
    forward_steps,
    indicator_steps,
)
from pandem.routines.projections.components.teaching import (
    backward_diagnosis,
    component_charts,
    diagnosis,
)
from pandem.routines.projections.fields import MOST_PERIODS
from pandem.routines.projections.populations import (
    by_sex_and_age,
    long_results,
    pyramids,
    sexes,
    year_labels,
)


def base_row(data: Data, course: Course) -> int:
    return int((course.years < data[f.BASE_YEAR]).sum())


def blocks(data: Data, course: Course) -> Iterator[Block | Finding]:
    yield from of_the_projection(data, course)
    yield from course_blocks(course)
    if data[f.SINGLE] != "none":
        yield from _single_ages(data, course)
    yield component_pages(course, with_migrants=data[f.MIGRATION] != "none")
    yield from headlines(course)
    yield from diagnosis(course)
    yield backward_diagnosis(course)
    yield Dated(lambda: dated(course))


def _single_ages(data: Data, course: Course) -> Iterator[Block]:
    persons = single_ages(data, course)

    def pages() -> Iterator[Block]:
        groups = nested_remainders(course.persons, 2)[..., 1:5]
        whole = largest_remainders(persons.reshape(*groups.shape, 5), groups).reshape(persons.shape)
        yield Section(_("Población de 5 a 24 años, por edades simples"))
        yield from by_sex_and_age(year_labels(course.years), whole, 0, year_labels(f.SINGLE_AGES))

    yield long_results("single_ages", {"year": course.years, "age": f.SINGLE_AGES}, sexes(persons))
    yield Pages(pages)


def steps(data: Data, course: Course) -> Iterator[Step]:
    is_back = course.periods < data[f.BASE_YEAR]
    yield from backward_steps(course, is_back, data[f.SPLIT] == "stable")
    yield from forward_steps(course, ~is_back)
    yield from indicator_steps(course)


def charts(data: Data, course: Course) -> Iterator[Chart]:
    yield from component_charts(course)
    yield from pyramids(course.years, course.persons, base_row(data, course), MOST_PERIODS)
