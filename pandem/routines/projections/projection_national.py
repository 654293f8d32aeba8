"""A country's population by components, forward and backward. PRODEM, chapter IV."""

from collections.abc import Iterator

from pandem.forms import Ask, Data, Finding, Origin
from pandem.language import _
from pandem.methods.components import Course
from pandem.report import Block, Charts, Heading, Offers
from pandem.routines import Routine
from pandem.routines.projections.components import fields as f
from pandem.routines.projections.components import projected
from pandem.routines.projections.components.calculation import compute
from pandem.routines.projections.components.checks import check
from pandem.routines.projections.components.conversation import ask_assumptions, grids
from pandem.routines.projections.components.feeds import FEEDS, name_of, offer_of
from pandem.routines.projections.components.steps import by_period
from pandem.routines.projections.populations import BOTH, total_chart


async def converse(ask: Ask) -> None:
    await ask_assumptions(ask, backward=True)
    await ask.book(grids(ask.data))


def report(data: Data, course: Course) -> Iterator[Block | Finding]:
    yield Heading(_("PROYECCIÓN NACIONAL POR COMPONENTES"))
    yield from projected.blocks(data, course)
    usual = min(projected.base_row(data, course), len(course.periods) - 1)
    yield by_period(course, lambda: projected.steps(data, course), usual)
    yield Charts(
        lambda: [total_chart(course.years, {BOTH: course.totals}), *projected.charts(data, course)]
    )
    yield Offers(lambda: [offer_of(name_of(data, _("País")), course)])


ROUTINE = Routine(
    [f.BASE_YEAR, f.START_YEAR, f.END_YEAR, f.SPLIT, *f.ASSUMED],
    f.TABLES,
    converse,
    check,
    compute,
    report,
    feeds=FEEDS,
    ways=[[Origin.AGES, Origin.ESTIMATES]],
)
