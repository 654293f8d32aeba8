"""The life table with which a routine ends once two censuses have given it a level.

It needs the options `SEX` and `FAMILY` of `two_populations`.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from pandem.forms import Data, Feed, Finding, Option, diagnose, note
from pandem.forms.families import FAMILY_NAMES
from pandem.language import _
from pandem.methods.arrays import Array, per_row
from pandem.methods.cohort_levels import Spliced, splice
from pandem.report import Block, Charts, Dated, Heading, Headline, Offers, Step, Term, Value
from pandem.report.blocks import Offer
from pandem.routines import timeline
from pandem.routines.censuses.two_populations import SEX, model_of
from pandem.routines.equations import step
from pandem.routines.fertility.two_censuses import SECOND_DATE
from pandem.routines.models import abridged_table
from pandem.routines.models.model_choice import extended_level, model_name
from pandem.routines.offers import ModelLevel, level_feed
from pandem.routines.options import FAMILY, level_option

LEVEL = level_option("level", _("Nivel, en vez del estimado"), extra=True)
CHILD_LEVEL = level_option("child_level", _("Nivel de la niñez"))
OPTIONS: list[Option] = [LEVEL, CHILD_LEVEL, SECOND_DATE]

SOURCE = _("Manual X, cap. IX; umbral propio")
LEVELS_APART = 3


CHILD_LEVEL_FEED = level_feed(CHILD_LEVEL, "child", SEX, FAMILY)
FEEDS: list[Feed[Any]] = [CHILD_LEVEL_FEED, level_feed(LEVEL, "adult", SEX, FAMILY)]


def adopted_level(data: Data, estimated: Array) -> Array:
    return np.full_like(estimated, data[LEVEL]) if data.has(LEVEL) else estimated


def listing(data: Data, level: Array) -> Iterator[Block | Finding]:
    """A listing of its own, with the values `level` and `life_expectancy`."""
    child_level = np.full_like(level, data[CHILD_LEVEL]) if data.has(CHILD_LEVEL) else level
    spliced = splice(model_of(data), child_level, level)
    table = spliced.table
    yield Heading(_("TABLA DE MORTALIDAD ENTRE LOS CENSOS"), model_name(model_of(data)))
    yield extended_level(np.maximum(level, child_level))
    message = _(
        "Los censos no miden la mortalidad de los nacidos entre ellos. Sin un nivel de la niñez se "
        "supone el de los adultos, y e(0) es menos segura que e(5)."
    )
    yield note(not data.has(CHILD_LEVEL), "child-level-assumed", message)
    yield Value("level", _("Nivel desde los 5 años:"), level, 2)
    yield Value(None, _("{label}:", label=CHILD_LEVEL.label), child_level, 2, "beside")
    yield from abridged_table.results(table)
    yield from abridged_table.figure(
        "life_expectancy", abridged_table.LIFE_EXPECTANCY, table.expectancy(0), 2
    )
    yield Headline("e5", _("Esperanza de vida a los 5 años"), table.expectancy(5), 2)
    yield abridged_table.steps(table, lambda: _steps(spliced))
    yield Charts(lambda: [abridged_table.survivors_chart(table)])
    yield from abridged_table.mortality_level(table.expectancy(0), table.qx[..., 0])
    sentence = _(
        "El nivel de la niñez, {child:.1f}, queda lejos del de los adultos, {adult:.1f}. O el "
        "modelo no es el de esta población, o los dos censos no tienen la misma cobertura."
    )
    apart = np.abs(level - child_level) > LEVELS_APART
    yield diagnose(apart, "levels-far-apart", sentence, SOURCE, child=child_level, adult=level)
    yield Offers(lambda: [abridged_table.offer(table, data[SEX])])


def for_others(data: Data, estimated: Array, interval: float) -> Iterator[Block]:
    """The level that the censuses gave, dated at the middle of the interval."""
    family, sex = data[FAMILY], data[SEX]

    def offers() -> Iterator[Offer]:
        label = _(
            "Nivel medio {level:.2f}, modelo {family}, {whose}",
            level=float(estimated),
            family=FAMILY_NAMES[family],
            whose=SEX.values[sex],
        )
        yield ModelLevel(label, float(estimated), family, sex, "adult")

    yield Offers(offers)
    labels, date = [_("entre los censos")], data[SECOND_DATE] - interval / 2
    yield Dated(lambda: [timeline.adults(labels, date, per_row(estimated), family, sex)])


def _steps(spliced: Spliced) -> Iterator[Step]:
    child, adult, table = spliced.child, spliced.adult, spliced.table
    young = table.ages < 5
    terms = {
        "c": Term(spliced.scale, 5),
        "l1(5)": Term(child.survivors(5), 5),
        "l2(5)": Term(adult.survivors(5), 5),
    }
    text = _("Factor que une a los 5 años la tabla modelo de la niñez (1) con la de adultos (2).")
    yield step(None, text, "c = {l1(5)} / {l2(5)}", terms, once=True)
    terms = abridged_table.terms_of(table) | {"c": Term(per_row(spliced.scale), 5)}
    for n, own in enumerate((child, adult), 1):
        terms |= {f"l{n}(x)": Term(own.lx, 5), f"L{n}(x,n)": Term(own.Lx, 5)}
    text = _("Antes de los 5 años, los sobrevivientes son los del modelo de la niñez.")
    yield step("lx", text, "l(x) = {l1(x)}", terms, young)
    yield step("Lx", _("Y también los años vividos."), "L(x,n) = {L1(x,n)}", terms, young)
    text = _("Desde los 5 años, los sobrevivientes son los del modelo de adultos, por ese factor.")
    yield step("lx", text, "l(x) = {c} * {l2(x)}", terms, ~young)
    yield step("Lx", _("Y también los años vividos."), "L(x,n) = {c} * {L2(x,n)}", terms, ~young)
