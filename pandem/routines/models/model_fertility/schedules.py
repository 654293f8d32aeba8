"""What the reports of the three fertility models have in common."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, Number, diagnose, five_year_labels, refuse, warn
from pandem.language import Label, _
from pandem.methods.arrays import Array, per_row, previous
from pandem.methods.fertility import central_ages
from pandem.methods.fertility_models import MODEL_AGES, Schedule
from pandem.methods.lines import Line
from pandem.report import (
    Block,
    Chart,
    Column,
    Gap,
    Headline,
    Offers,
    Results,
    Step,
    Term,
    Toggle,
    Trace,
    Value,
)
from pandem.routines.fertility.current_fertility import GROUPS as DATA_GROUPS
from pandem.routines.fertility.current_fertility import implausible_total
from pandem.routines.models.model_fertility.fields import (
    BIRTHS,
    FIT_AGES,
    MODEL,
    TABLE,
    TOTAL,
    fitted,
    has_line,
    main_column,
    observed_rates,
    point_ages,
    rate_columns,
)
from pandem.routines.offers import FertilityRates, MeanAgeAtChildbearing

GROUPS = five_year_labels(MODEL_AGES)
MIDDLES = central_ages(MODEL_AGES, "registers")
MANUAL_X = _("Manual X, cap. I; umbral propio")

_MEAN_AGE = _("Edad media de la fecundidad")
_PLAUSIBLE_MEAN_AGES = (22, 35)
_CLOSE_FIT, _POOR_FIT = 0.08, 0.2


def figure(key: str, label: Label, value: Array, decimals: int = 4) -> Iterator[Block]:
    yield Value(key, _("{label} =", label=label), value, decimals)
    yield Headline(key, label, value, decimals)


def parameter(option: Number, value: Array, decimals: int = 4) -> Iterator[Block]:
    return figure(option.key, option.label, value, decimals)


def from_ten(values: Array) -> Array:
    """Figures of the data's groups, in the model's rows."""
    return np.concatenate([np.full_like(values[..., :1], np.nan), values], axis=-1)


def counts(data: Data) -> Iterator[Block]:
    if data.has(TABLE) and main_column(data) is BIRTHS:
        _rate, women = rate_columns(data)
        columns = [Column(None, own.label, data[own], 0) for own in (women, BIRTHS)]
        yield Results(None, _("EDAD"), DATA_GROUPS, columns, on_screen=False)


def observed_columns(data: Data) -> list[Column]:
    if not data.has(TABLE):
        return []
    rates = from_ten(observed_rates(data))
    return [Column("observed_rate", _("TASA\nOBSERVADA"), rates, gaps=[Gap(MODEL_AGES < 15)])]


def columns(schedule: Schedule) -> list[Column]:
    return [
        Column("fertility_rate", _("TASA DEL\nMODELO"), schedule.rates),
        Column("cumulated_fertility", _("FECUNDIDAD\nACUMULADA"), schedule.cumulated),
    ]


def summary(schedule: Schedule) -> Iterator[Block | Finding]:
    yield no_schedule(schedule.total)
    yield implausible_total(schedule.total)
    least, most = _PLAUSIBLE_MEAN_AGES
    message = _(
        "Una edad media de la fecundidad de {age:.1f} años queda fuera de lo habitual ({least} a "
        "{most}).",
        least=least,
        most=most,
    )
    odd = (schedule.mean_age < least) | (schedule.mean_age > most)
    yield warn(odd, "implausible-mean-age", message, age=schedule.mean_age)
    yield from parameter(TOTAL, schedule.total)
    yield from figure("mean_age", _MEAN_AGE, schedule.mean_age, 2)


def no_schedule(total: Array) -> Finding:
    message = _("Con estos datos, el modelo no da una curva de fecundidad.")
    return refuse(~(np.isfinite(total) & (total > 0)), "no-schedule", message, at=MODEL)


def offers(schedule: Schedule) -> Offers:
    def offered() -> Iterator[FertilityRates | MeanAgeAtChildbearing]:
        label = _(
            "Tasas del modelo, con fecundidad total de {total:.2f}", total=float(schedule.total)
        )
        yield FertilityRates(label, schedule.from_fifteen)
        years = float(schedule.mean_age)
        yield MeanAgeAtChildbearing(_("{label} = {years:.2f}", label=_MEAN_AGE, years=years), years)

    return Offers(offered)


def goodness(departure: Array) -> Iterator[Finding]:
    percent = 100 * departure
    message = _("Las tasas del modelo difieren un {percent:.0f}% de las dadas: no las describe.")
    yield warn(departure > _POOR_FIT, "poor-fit", message, percent=percent)
    message = _("El modelo sigue de cerca las tasas dadas: difieren un {percent:.0f}% en conjunto.")
    yield diagnose(departure <= _CLOSE_FIT, "model-fits", message, MANUAL_X, percent=percent)
    message = _(
        "El modelo difiere un {percent:.0f}% de las tasas dadas: o tienen errores, o su forma no "
        "es la del modelo. Mire el gráfico antes de reemplazarlas."
    )
    yield diagnose(departure > _CLOSE_FIT, "model-departs", message, MANUAL_X, percent=percent)


def observed_steps(data: Data) -> Iterator[Step]:
    if not data.has(TABLE):
        return
    rate, (_rate, women) = Term(from_ten(observed_rates(data))), rate_columns(data)
    text, formula, terms = _("La tasa dada."), "{f}", {"f": rate}
    if main_column(data) is BIRTHS:
        text, formula = _("Tasa observada: nacimientos (B) por mujer (N)."), "{B(i)} / {N(i)}"
        terms = {"B(i)": Term(from_ten(data[BIRTHS]), 0), "N(i)": Term(from_ten(data[women]), 0)}
    yield Step("observed_rate", text, "o(i)", formula, terms, rate, MODEL_AGES >= 15)


def slope_step(key: str, symbol: str, text: Label, line: Line) -> Step:
    text = _(
        "{what} Sxy suma los productos de los desvíos, y Sxx los cuadrados de los de x.",
        what=text,
    )
    terms = {"Sxy": Term(line.rise, 5), "Sxx": Term(line.run, 5)}
    return Step(key, text, symbol, "{Sxy} / {Sxx}", terms, Term(line.slope), once=True)


def sum_step(key: str, text: Label, symbol: str, rates: Array, total: Array) -> Step:
    terms = {f"f({age:g})": Term(rates[..., row]) for row, age in enumerate(MODEL_AGES)}
    formula = f"5 * ({' + '.join(f'{{{name}}}' for name in terms)})"
    return Step(key, text, symbol, formula, terms, Term(total), once=True)


def cumulation_step(schedule: Schedule) -> Step:
    text = _("Tasas acumuladas hasta el final del grupo, que abarca cinco años.")
    terms = {"F(i-1)": Term(previous(schedule.cumulated, 0)), "f(i)": Term(schedule.rates)}
    formula = "{F(i-1)} + 5 * {f(i)}"
    return Step("cumulated_fertility", text, "F(i)", formula, terms, Term(schedule.cumulated))


def summary_steps(schedule: Schedule) -> Iterator[Step]:
    text = _("Fecundidad total: los hijos que tendría una mujer con las ocho tasas del modelo.")
    yield sum_step(TOTAL.key, text, "FT", schedule.rates, schedule.total)
    terms = {f"f({age:g})": Term(schedule.rates[..., row]) for row, age in enumerate(MODEL_AGES)}
    products = " + ".join(f"{age:g} * {{{name}}}" for age, name in zip(MIDDLES, terms, strict=True))
    terms["FT"] = Term(schedule.total)
    text = _("Edad media: el centro de cada grupo, ponderado por su tasa.")
    formula = f"5 * ({products}) / {{FT}}"
    yield Step("mean_age", text, "EM", formula, terms, Term(schedule.mean_age, 2), once=True)


def line_chart(data: Data, points: Trace, intercept: Array, slope: Array, x_label: Label) -> Chart:
    """The points that the model makes into a line."""
    ends = np.array([np.min(points.x), np.max(points.x)])
    traces = [
        points._replace(label=_("edades"), style="points", doubtful=~fitted(data)),
        Trace(_("recta"), ends, per_row(intercept) + per_row(slope) * ends, "line"),
    ]
    caption = _(
        "Si las tasas siguen el modelo, forman una recta. Los huecos no entran en el ajuste."
    )
    toggle = Toggle(FIT_AGES, point_ages(data).tolist()) if has_line(data) else None
    return Chart(
        _("Ajuste del modelo"), x_label, points.label, traces, caption=caption, toggle=toggle
    )
