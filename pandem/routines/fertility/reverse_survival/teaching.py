"""The steps, chart and diagnosis of reverse survival."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import per_row, ratio
from pandem.methods.reverse_survival import Births, level_of_l2, years_lived
from pandem.report import Chart, Step, Term, Trace
from pandem.routines.fertility.reverse_survival.calculation import Reversed
from pandem.routines.fertility.reverse_survival.fields import (
    AGE,
    DATE,
    FAMILY,
    FEMALE,
    GROWTH,
    L2,
    MALE,
    OTHER_DATE,
    POPULATION,
    SEXES,
    SURVEY_DATE,
    Sex,
)

_NOTABLE_CHANGE, _NOTABLE_SPREAD = 0.05, 0.1
_SOURCE = _("Manual X, cap. VIII; umbral propio")


def census_names(data: Data) -> list[str]:
    return [f"{date:.1f}" for date in (data[SURVEY_DATE], *data[OTHER_DATE])]


def steps(data: Data, result: Reversed) -> Iterator[Step]:
    yield from _inputs(data, result)
    years = Term(data[AGE] + 2.5, 1)
    text = _("Años desde la mitad del quinquenio en que nació el grupo que empieza en x.")
    yield Step("years_before", text, "t", "{x} + 2.5", {"x": Term(data[AGE], 0)}, years)
    text, terms = _("Fecha de la estimación."), {"T": Term(data[SURVEY_DATE], 2), "t": years}
    date = Term(data[SURVEY_DATE] - data[AGE] - 2.5, 1)
    yield Step("reference_date", text, "T(x)", "{T} - {t}", terms, date, data.has(SURVEY_DATE))
    for sex, Lx, own in zip(SEXES, result.Lx, result.by_sex, strict=True):
        yield _years_lived(data, sex, result.level, Term(Lx))
        yield from _one_sex(data, sex, Term(Lx), own, Term(per_row(result.growth_rate), 5))
    male, female = result.by_sex
    births, population = Term(result.both.births, 1), Term(result.both.population, 1)
    terms = {"B(m)": Term(male.births, 1), "B(f)": Term(female.births, 1)}
    yield Step("births", _("Nacimientos de ambos sexos."), "B", "{B(m)} + {B(f)}", terms, births)
    terms = {"N(m)": Term(male.population, 1), "N(f)": Term(female.population, 1)}
    yield Step(
        "population", _("Población de ambos sexos."), "N", "{N(m)} + {N(f)}", terms, population
    )
    terms, text = {"B": births, "N": population}, _("Tasa de natalidad de ambos sexos.")
    yield Step("birth_rate", text, "b", "{B} / {N}", terms, Term(result.both.rate))


def _inputs(data: Data, result: Reversed) -> Iterator[Step]:
    if L2.applies(data):
        level = level_of_l2(data[L2], data[FAMILY])
        below, above = (Term(lx[0], 5) for lx in level.around(level.model))
        terms = {"j": Term(level.lower[0], 0), "l(2)": Term(data[L2], 5)}
        terms |= {"l(2,j)": below, "l(2,j+1)": above}
        text = _("Nivel: se interpola l(2) entre los de ambos sexos de los niveles j y j+1.")
        formula = "{j} + ({l(2)} - {l(2,j)}) / ({l(2,j+1)} - {l(2,j)})"
        yield Step("level", text, "z", formula, terms, Term(result.level, 2), once=True)
    if not data.has(GROWTH):
        totals, dates = data[POPULATION], data[DATE]
        terms = {"N2": Term(totals[..., -1], 0), "N1": Term(totals[..., 0], 0)}
        terms |= {"T2": Term(dates[-1], 2), "T1": Term(dates[0], 2)}
        text = _("Tasa de crecimiento entre el primer censo de la tabla y el último.")
        formula, rate = "ln({N2} / {N1}) / ({T2} - {T1})", Term(result.growth_rate, 5)
        yield Step("growth_rate", text, "r", formula, terms, rate, once=True)


def _years_lived(data: Data, sex: Sex, level: float, Lx: Term) -> Step:
    lower = np.minimum(np.floor(level), 24)
    below, above = (Term(years_lived(data[FAMILY], sex.key, lower + n, data[AGE])) for n in (0, 1))
    terms = {"L(j)": below, "L(j+1)": above, "z": Term(level, 3), "j": Term(lower, 0)}
    text = _("{sex}: años vividos en el grupo, al nivel z, entre j y j+1.", sex=sex.name)
    formula = "{L(j)} + ({z} - {j}) * ({L(j+1)} - {L(j)})"
    return Step(f"Lx_{sex.key}", text, "5Lx", formula, terms, Lx, not data.has(sex.Lx))


def _one_sex(data: Data, sex: Sex, Lx: Term, result: Births, growth: Term) -> Iterator[Step]:
    B, N, b = (f"{symbol}({sex.key[0]})" for symbol in "BNb")
    births, population = Term(result.births, 1), Term(result.population, 1)
    text = _("{sex}: nacimientos anuales que dejan vivos a los censados (C).", sex=sex.name)
    terms = {"C": Term(data[sex.children], 0), "5Lx": Lx}
    yield Step(f"births_{sex.key}", text, B, "{C} / {5Lx}", terms, births)
    text = _("{sex}: el total del censo (P), llevado t años atrás.", sex=sex.name)
    terms = {"P": Term(data[sex.total], 1), "r": growth, "t": Term(data[AGE] + 2.5, 1)}
    yield Step(f"population_{sex.key}", text, N, "{P} * exp(-{r} * {t})", terms, population)
    text, terms = _("{sex}: tasa de natalidad.", sex=sex.name), {B: births, N: population}
    yield Step(f"birth_rate_{sex.key}", text, b, f"{{{B}}} / {{{N}}}", terms, Term(result.rate))


def charts(data: Data, result: Reversed) -> Iterator[Chart]:
    dated, per_thousand = data.has(SURVEY_DATE), _("Por mil")
    x = (data[SURVEY_DATE] if dated else 0) - data[AGE] - 2.5
    names = [_("Ambos sexos"), *(sex.name for sex in SEXES)]
    traces = [
        Trace(name, x, 1000 * births.rate, doubtful=data[AGE] == 0)
        for name, births in zip(names, [result.both, *result.by_sex], strict=True)
    ]
    caption = _("Los últimos puntos, huecos, suelen quedar bajos por los niños omitidos.")
    axis = _("Año") if dated else _("Años desde el censo")
    yield Chart(_("Tasa de natalidad"), axis, per_thousand, traces, caption=caption)
    if overlap := result.overlap:
        traces = [
            Trace(
                name, overlap.dates, 1000 * overlap.rates[..., n, :], "points", letter=chr(65 + n)
            )
            for n, name in enumerate(census_names(data))
        ]
        traces.append(Trace(_("mediana"), overlap.dates, 1000 * overlap.median, "line"))
        yield Chart(_("Tasas de natalidad según cada censo"), axis, per_thousand, traces)


def diagnosis(data: Data, result: Reversed) -> Iterator[Finding]:
    if len(data[AGE]) > 1:
        yield from _last_two_periods(data, result)
    if result.overlap:
        shared = result.overlap.count > 1
        spread = np.where(shared, result.overlap.spread, 0).max(-1)
        message = _(
            "Los censos difieren hasta en un {percent:.0f}% sobre un mismo quinquenio: hay "
            "omisión, edades mal declaradas o migración. La mediana lo sufre menos que la media."
        )
        differ = spread > _NOTABLE_SPREAD
        yield diagnose(differ, "censuses-differ", message, _SOURCE, percent=100 * spread)
        message = _(
            "Los censos concuerdan entre sí. Eso no valida la mortalidad supuesta, cuyo error los "
            "mueve a todos en el mismo sentido."
        )
        yield diagnose(shared.any(-1) & ~differ, "censuses-agree", message, _SOURCE)


def _last_two_periods(data: Data, result: Reversed) -> Iterator[Finding]:
    change = ratio(result.both.rate[..., 0], result.both.rate[..., 1]) - 1
    children = (data[MALE.children] + data[FEMALE.children])[..., :2]
    beyond_chance = abs(change) > 2 * np.sqrt(ratio(1, children).sum(-1))
    message = _(
        "La natalidad del último quinquenio es un {percent:.0f}% menor que la del anterior. Puede "
        "haber bajado, pero lo más común es que falten niños de 0-4 años o se los declare "
        "mayores: tómela como un límite inferior."
    )
    low = beyond_chance & (change < -_NOTABLE_CHANGE)
    yield diagnose(low, "recent-rate-lower", message, _SOURCE, percent=-100 * change)
    message = _(
        "La natalidad del último quinquenio supera en un {percent:.0f}% a la del anterior, lo que "
        "es raro: revise la tasa de crecimiento, y si la mortalidad era antes más alta."
    )
    high = beyond_chance & (change > _NOTABLE_CHANGE)
    yield diagnose(high, "recent-rate-higher", message, _SOURCE, percent=100 * change)
    message = _("Los dos últimos quinquenios dan casi la misma natalidad.")
    yield diagnose(abs(change) <= _NOTABLE_CHANGE, "rates-level", message, _SOURCE)
