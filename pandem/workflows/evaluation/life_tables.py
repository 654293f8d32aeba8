"""The life table that joins the estimates of child and adult mortality."""

from collections.abc import Iterator, Sequence

import numpy as np

from pandem.catalog import BY_ID
from pandem.forms import Data, Finding, note, warn
from pandem.forms.batch import Batch, Group
from pandem.forms.tabulations import Sex
from pandem.language import Problem, _
from pandem.workflows.computing import compute
from pandem.workflows.evaluation.estimates import Chosen, Estimate, estimates_of, preferred
from pandem.workflows.evaluation.lack import Lack
from pandem.workflows.evaluation.methods import MODEL_TABLE
from pandem.workflows.evaluation.reading import Folder
from pandem.workflows.evaluation.trial import COUNTRY, Trial

# In the order of preference.
OF_CHILDREN = "child-mortality", "child-mortality-un"
OF_ADULTS = "two-census-coverage", "orphanhood-regression", "preston-coale", "growth-balance"
# Outside these, what corrects the deaths is more likely migration or an error than their coverage.
USABLE_COMPLETENESS = 0.5, 1.2
MOST_YEARS_APART = 5

_ENTRY = BY_ID[MODEL_TABLE.key]
_OF_AREAS = _ENTRY._replace(id="area-life-tables")


def life_table(folder: Folder, trials: Sequence[Trial], sex: Sex) -> Trial:
    places, last = 1 + len(folder.areas), folder.dates[-1]
    trial, estimates = Trial(MODEL_TABLE, sex, (last,), places), estimates_of(trials)
    among = preferred(estimates, "q5", "both", OF_CHILDREN, last)
    among = among or preferred(estimates, "registered_q5", "both", ["life-table"], last)
    children = Chosen.first(among, [own.values > 0 for own in among], places)
    among = preferred(estimates, "q15_60", sex, OF_ADULTS, last)
    adults = Chosen.first(among, list(map(is_usable, among)), places)
    q5, q15_60 = children.field("values").round(5), adults.field("values").round(4)
    dates = children.field("dates"), adults.field("dates")
    trial.own["date"] = np.where(np.isnan(dates[1]), dates[0], (dates[0] + dates[1]) / 2)
    lack = Lack(_("una estimación de la mortalidad en la niñez"))

    if np.isnan(q5[0]):
        trial.lack = lack
    else:
        data = Data(_ENTRY.load().form)
        data.title = str(COUNTRY), ""
        data.options = {"sex": sex, "q5": float(q5[0]), "q5_sex": "both"}
        data.options |= {"q15_60": float(q15_60[0])} if np.isfinite(q15_60[0]) else {}
        group = Group(data, np.array([0]), list(_sources(children, adults, 0)))
        trial.country = compute(_ENTRY, "", Batch((), [()], [group], {}))

    groups, known = [], np.isfinite(q5[1:])
    for has_adults in True, False:
        if (areas := np.flatnonzero(known & (np.isfinite(q15_60[1:]) == has_adults))).size:
            data = Data(_OF_AREAS.load().form, areas.shape)
            data.options = {"sex": sex}
            columns = {"row": np.ones(1), "q5": q5[areas + 1, None]}
            data.tables["mortality"] = columns | (
                {"q15_60": q15_60[areas + 1, None]} if has_adults else {}
            )
            groups.append(Group(data, areas, list(_sources(children, adults, areas + 1))))
    if groups:
        problems: dict[int, Problem] = dict.fromkeys(np.flatnonzero(~known).tolist(), lack)
        trial.areas = compute(_OF_AREAS, "", folder.batch(groups, problems))
        trial.areas.routine = _ENTRY.id
    elif folder.areas:
        trial.areas_lack = lack
    return trial


def is_usable(estimate: Estimate) -> np.ndarray:
    completeness, (least, most) = estimate.trial.figure("completeness"), USABLE_COMPLETENESS
    return (
        (estimate.values > 0)
        & (estimate.values < 1)
        & ~(completeness < least)
        & ~(completeness > most)
    )


def _sources(children: Chosen, adults: Chosen, at: int | np.ndarray) -> Iterator[Finding]:
    for chosen, symbol in (children, "q(5)"), (adults, "45q15"):
        origin, date = chosen.origins[at], chosen.field("dates")[at]
        message = _("{symbol} = {value:.4f}, de {date:.1f}: se tomó de «{origin}».", symbol=symbol)
        figures = {"value": chosen.field("values")[at], "date": date, "origin": origin}
        yield note(chosen.which[at] >= 0, "taken-from", message)._replace(figures=figures)
        message = _("Usa un resultado de «{origin}», que tiene avisos.")
        yield warn(chosen.warned[at], "doubtful-input", message, origin=origin)
    message = _(
        "q(5) sale de las defunciones sin corregir, porque no hay hijos sobrevivientes. Si faltan "
        "muertes de niños, la esperanza de vida sale alta."
    )
    yield warn(children.among[0].measure == "registered_q5", "uncorrected-children", message)
    message = _(
        "No hay una estimación utilizable de la mortalidad adulta de este sexo: la de la tabla es "
        "solo la que el modelo asocia a esa q(5)."
    )
    yield warn(adults.which[at] < 0, "no-adult-mortality", message)
    one, other = children.field("dates")[at], adults.field("dates")[at]
    message = _(
        "q(5) es de {one:.1f} y 45q15 de {other:.1f}: si la mortalidad cambió, la tabla no es de "
        "ninguna de las dos fechas."
    )
    yield warn(abs(one - other) > MOST_YEARS_APART, "dates-apart", message, one=one, other=other)
