"""The linked life table's report."""

from collections.abc import Iterator, Sequence

import numpy as np

from pandem.forms import Data, Finding, Points, note, refuse, warn
from pandem.forms.families import FAMILY_NAMES
from pandem.language import Label, _, as_typed
from pandem.methods.abridged import Abridged
from pandem.methods.coale_demeny import Level
from pandem.methods.linked_tables import MOST_ROUNDS, SETTLED
from pandem.methods.logits import logit
from pandem.methods.model_tables import LAST_PRINTED_LEVEL
from pandem.report import (
    Block,
    Charts,
    Column,
    Gap,
    Heading,
    Offers,
    Remark,
    Results,
    Section,
    Value,
    ages_column,
)
from pandem.routines.models import abridged_table, logit_standard
from pandem.routines.models.abridged_table import figure
from pandem.routines.models.dated_table import dated
from pandem.routines.models.linked_life_table import teaching
from pandem.routines.models.linked_life_table.calculation import ByLevels, ByLogits
from pandem.routines.models.linked_life_table.fields import (
    ADULT_AGE,
    ADULT_LEVEL,
    CHILD_AGE,
    CHILD_LEVEL,
    DROP_EXTREMES,
    FAMILY,
    FROM_AGE,
    ITERATIONS,
    LX,
    RATIO,
    SEX,
    STANDARD,
    converts_children,
    model_of,
    sex_of,
    uses_a_model,
)
from pandem.routines.models.model_choice import EXTENDED, NO_CHILDHOOD, model_name, survival_symbol
from pandem.routines.options import SEX_NAMES

HEADING = _("TABLA DE MORTALIDAD QUE ENLAZA LA NIÑEZ CON LA EDAD ADULTA")
OFF_SCALE = _("el dato queda fuera de las tablas del modelo.")
# Beta is printed with four decimals, and the book stops when two or three stay.
STILL_MOVING = 0.001
# Six levels are fifteen years of life expectancy.
MOST_LEVELS_APART = 6


def report(data: Data, linked: ByLogits | ByLevels) -> Iterator[Block | Finding]:
    table, sex = linked.link.table, sex_of(data)
    if isinstance(linked, ByLogits):
        yield from _by_logits(data, linked)
    else:
        yield from _by_levels(data, linked)
    message = _(
        "Las l(x) de la niñez eran de ambos sexos. Se usan las de {whose} que tienen el mismo "
        "nivel en el modelo {family}: la diferencia entre los sexos es la del modelo.",
        whose=SEX_NAMES[data[SEX]],
        family=FAMILY_NAMES[data[FAMILY]],
    )
    yield note(converts_children(data), "children-converted", message)
    message = _(
        "La tabla no es de la fecha del censo, sino de los años anteriores a los que se refieren "
        "sus datos, que no suelen ser los mismos para niños y adultos."
    )
    yield note(True, "earlier-dates", message)
    yield abridged_table.steps(table, lambda: teaching.steps(data, linked))
    yield Charts(lambda: teaching.charts(data, linked))
    yield Offers(lambda: [abridged_table.offer(table, sex)])
    family = data[FAMILY] if uses_a_model(data) else logit_standard.nearest_family(data, STANDARD)
    yield dated(data, table, family, sex)
    yield from abridged_table.mortality_level(table.expectancy(0), table.qx[..., 0])
    yield from teaching.diagnosis(data, linked)


def _by_logits(data: Data, linked: ByLogits) -> Iterator[Block | Finding]:
    link, sex = linked.link, sex_of(data)
    message = _("Queda fuera de las tablas del modelo, y no se puede convertir a un solo sexo.")
    yield refuse(np.isnan(linked.children), "off-scale", message, at=LX)
    moved = abs(link.beta - link.previous_beta)
    if data[ITERATIONS] <= MOST_ROUNDS:
        message = _("En la última, beta todavía cambió en {moved:.3f}: la tabla no es la final.")
        yield warn(moved > STILL_MOVING, "stopped-early", message, at=ITERATIONS, moved=moved)
    else:
        message = _("Beta no se estabiliza en {rounds} iteraciones.", rounds=MOST_ROUNDS)
        yield refuse(moved >= SETTLED, "no-convergence", message, at=RATIO)
    has_children = ~np.isnan(link.child_logit)  # or else these would blame the wrong figures
    doubts = logit_standard.check_beta(link.beta, link.table, RATIO)
    for doubt in *doubts, *abridged_table.doubts(link.table):
        yield doubt._replace(mask=doubt.mask & has_children)
    subtitle = logit_standard.standard_name(data, STANDARD)
    if sex:
        subtitle = _("{label}, {whose}", label=subtitle, whose=SEX_NAMES[sex])
    yield Heading(HEADING, subtitle)
    yield from logit_standard.parameters(link.alpha, link.beta)
    yield Value(None, _("Iteraciones:"), link.rounds, 0)
    yield from _table(link.table)
    yield from _children(data, linked, Column("logit", _("LOGITO\nY(x)"), logit(linked.children)))
    left_out = np.where(link.averaged, "", str(_("fuera")))
    columns = [
        Column("lx", "l(x)", link.lx, 5),
        Column("logit", _("LOGITO\nY(x)"), link.logit),
        Column(None, _("ESTÁNDAR\nYs(x)"), link.standard),
        Column("beta", "beta(x)", link.betas, 3),
        Column(None, "", left_out, shown=data[DROP_EXTREMES]),
    ]
    yield from _adults(data, columns)


def _by_levels(data: Data, linked: ByLevels) -> Iterator[Block | Finding]:
    link = linked.link
    parts = [
        (CHILD_LEVEL, link.child_level, LX, linked.child_levels),
        (ADULT_LEVEL, link.adult_level, RATIO, linked.adult_levels),
    ]
    for option, level, column, levels in parts:
        message = _("Ningún dato cae dentro de las tablas del modelo; hay que dar el nivel.")
        yield refuse(np.isnan(level), "off-scale", message, at=column)
        message = _("Queda fuera de las tablas del modelo, y no entra en el nivel medio.")
        yield warn(np.isnan(levels.value), "off-scale", message, at=column)
        yield warn(level > LAST_PRINTED_LEVEL, "extended-level", EXTENDED, at=option)
    apart = abs(link.adult_level - link.child_level)
    message = _(
        "La niñez y los adultos difieren en {apart:.1f} niveles, lo que es poco verosímil: "
        "revise los datos, el sexo y la edad desde la que se sobrevive."
    )
    yield warn(apart > MOST_LEVELS_APART, "levels-far-apart", message, apart=apart)
    yield Heading(HEADING, model_name(model_of(data)))
    for option, level, _column, _levels in parts:
        yield from figure(option.key, option.label, level, 2)
        if data.has(option):
            yield Remark(_("Es un dato, y no la media de los niveles de abajo."))
    yield from _table(link.table)
    yield from _children(data, linked, _level_column(linked.child_levels))
    yield from _adults(data, [_level_column(linked.adult_levels)])


def _table(table: Abridged) -> Iterator[Block]:
    yield from abridged_table.summary(table)
    yield from abridged_table.results(table, NO_CHILDHOOD)


def _level_column(levels: Level) -> Column:
    return Column("level", _("NIVEL"), levels.value, 2, [Gap(np.isnan(levels.value), OFF_SCALE)])


def _children(data: Data, linked: ByLogits | ByLevels, last: Column) -> Iterator[Block]:
    columns = [Column("lx", "l(x)", data[LX], 5)]
    if converts_children(data):
        heads = (f"l(x)\n{SEX_NAMES[sex]}" for sex in ("both", data[SEX]))
        gaps = [Gap(np.isnan(linked.children), OFF_SCALE)]
        columns = [
            Column("lx", next(heads), data[LX], 5),
            Column("converted_lx", next(heads), linked.children, 5, gaps),
        ]
    yield from _rows(data, "children", _("Datos de la niñez"), CHILD_AGE, [*columns, last])


def _adults(data: Data, columns: Sequence[Column]) -> Iterator[Block]:
    given = Column("ratio", survival_symbol(data[FROM_AGE], "x"), data[RATIO], 5)
    yield from _rows(data, "adults", _("Datos de los adultos"), ADULT_AGE, [given, *columns])


def _rows(
    data: Data, key: str, title: Label, ages: Points, columns: Sequence[Column]
) -> Iterator[Block]:
    yield Section(title)
    labels = [as_typed(age) for age in data[ages].tolist()]
    yield Results(key, ages.label, labels, [ages_column(data[ages]), *columns])
