"""Coale and McNeil's schedule of first marriages, from parameters or proportions single."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, Origin, diagnose, five_year_labels
from pandem.language import _, as_typed
from pandem.methods.arrays import following
from pandem.methods.coale_mcneil import EXACT_AGES, GROUP_AGES, Nuptiality
from pandem.report import (
    Block,
    Chart,
    Charts,
    Column,
    Gap,
    Heading,
    Headline,
    Offers,
    Results,
    Section,
    Step,
    Steps,
    Term,
    Trace,
    ages_column,
)
from pandem.routines import Routine
from pandem.routines.models import first_marriages
from pandem.routines.models.first_marriages import (
    AGE,
    EVER_MARRYING,
    MEAN_AGE,
    SCALE,
    TABLE,
    Fitted,
)
from pandem.routines.offers import MeanAgeAtMarriage, marriage_feed

GROUPS = five_year_labels(GROUP_AGES)
_CLOSE = 0.04
_STILL_TO_MARRY = 0.02
_MANUAL_X = _("Manual X, cap. I; umbral propio")


def report(data: Data, fitted: Fitted) -> Iterator[Block | Finding]:
    yield from first_marriages.doubts(data, fitted)
    model = fitted.model
    yield Heading(_("MODELO DE NUPCIALIDAD DE COALE Y MCNEIL"))
    yield from first_marriages.values(model)
    over = _("ALGUNA VEZ CASADAS")
    columns = [
        ages_column(GROUP_AGES),
        Column("proportion_ever_married", _("MODELO"), model.by_group, over=over),
    ]
    if data.has(TABLE):
        absent = [Gap(data[AGE][0] > GROUP_AGES)]
        columns.append(
            Column("observed_ever_married", _("DATOS"), fitted.observed, 4, absent, over)
        )
    yield Results("estimates", _("EDAD"), GROUPS, columns)
    ages = EXACT_AGES[:-1]
    columns = [
        ages_column(ages),
        Column("ever_married", _("YA CASADAS\nAL CUMPLIRLA"), model.ever_married[..., :-1]),
        Column("first_marriages", _("SE CASAN\nA ESA EDAD"), np.diff(model.ever_married)),
    ]
    yield Section(_("Por edades simples"))
    yield Results("single_years", _("EDAD"), [as_typed(age) for age in ages.tolist()], columns)
    yield Headline(MEAN_AGE.key, MEAN_AGE.label, model.mean_age, 2)
    yield Headline(SCALE.key, SCALE.label, model.scale)
    yield Headline(EVER_MARRYING.key, EVER_MARRYING.label, model.ever_marrying)
    yield Steps(GROUPS, lambda: _steps(data, fitted), 2)
    yield Charts(lambda: _charts(data, fitted))
    yield from _diagnosis(fitted)
    yield Offers(lambda: [_mean_age(model)])


def _steps(data: Data, fitted: Fitted) -> Iterator[Step]:
    yield from first_marriages.steps(data, fitted, len(GROUP_AGES))
    married = fitted.model.ever_married
    now, later = married[..., ::5], following(married)[..., ::5]
    text = _("Primeras uniones a la edad x, por persona de cualquier estado civil.")
    terms, weddings = {"G(x+1)": Term(later), "G(x)": Term(now)}, Term(later - now)
    yield Step(
        "first_marriages", text, "g(x)", "{G(x+1)} - {G(x)}", terms, weddings, GROUP_AGES < 50
    )
    if data.has(TABLE):
        text = _("Proporción alguna vez casada en los datos; U es la soltera.")
        terms, observed = {"U(i)": Term(1 - fitted.observed)}, Term(fitted.observed)
        given = data[AGE][0] <= GROUP_AGES
        yield Step("observed_ever_married", text, "O(i)", "1 - {U(i)}", terms, observed, given)


def _charts(data: Data, fitted: Fitted) -> Iterator[Chart]:
    married, age, share = fitted.model.ever_married, _("Edad"), _("Proporción")
    traces = [Trace(_("modelo"), EXACT_AGES, married, "line")]
    if data.has(TABLE):
        traces.insert(0, Trace(_("datos"), GROUP_AGES + 2.5, fitted.observed, "points"))
    caption = _(
        "La curva arranca en a0, sube más despacio cuanto mayor es gamma, y tiende a theta."
    )
    yield Chart(_("Proporción alguna vez casada"), age, share, traces, level=0, caption=caption)
    weddings = Trace(_("modelo"), EXACT_AGES[:-1] + 0.5, np.diff(married), "line")
    yield Chart(_("Primeras uniones por edad"), age, share, [weddings], level=0)


def _diagnosis(fitted: Fitted) -> Iterator[Finding]:
    model, largest = fitted.model, fitted.largest_departure
    message = _(
        "La mitad de quienes se casan lo han hecho a los {age:.1f} años, antes de la edad media: "
        "las uniones tardías la elevan."
    )
    yield diagnose(True, "median-age", message, _("Manual X, cap. I"), age=model.median_age)
    message = _("El modelo sigue de cerca los datos: se aparta como mucho en {gap:.3f}.")
    yield diagnose(largest <= _CLOSE, "model-fits", message, _MANUAL_X, gap=largest)
    message = _(
        "El modelo se aparta en {gap:.3f} de los datos del grupo que empieza a los {age:.0f} años. "
        "Pruebe otra edad a0; si no basta, puede que la nupcialidad haya cambiado."
    )
    age = GROUP_AGES[np.nan_to_num(fitted.departure).argmax(-1)]
    yield diagnose(largest > _CLOSE, "model-departs", message, _MANUAL_X, gap=largest, age=age)
    message = _(
        "El {percent:.0f}% de las primeras uniones del modelo ocurre después de los 50 años: su "
        "edad media es mayor que la que mediría el método de Hajnal."
    )
    left = 1 - model.standard[..., -1]
    yield diagnose(
        left > _STILL_TO_MARRY, "marriages-past-50", message, _MANUAL_X, percent=100 * left
    )


def _mean_age(model: Nuptiality) -> MeanAgeAtMarriage:
    years = float(model.mean_age)
    return MeanAgeAtMarriage(_("{label} = {years:.2f}", label=MEAN_AGE.label, years=years), years)


ROUTINE = Routine(
    first_marriages.OPTIONS,
    [TABLE],
    first_marriages.converse,
    first_marriages.check,
    first_marriages.compute,
    report,
    feeds=[marriage_feed(MEAN_AGE)],
    ways=[[Origin.MARITAL_STATUS]],
)
