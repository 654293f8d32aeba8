"""The evaluation's own tables and charts."""

import math
from collections.abc import Iterator, Sequence
from string import ascii_uppercase

import numpy as np

from pandem.forms import Data, Form
from pandem.language import Label, _, as_typed
from pandem.report import Chart, Charts, Outcome, Trace
from pandem.report.blocks import Measure
from pandem.report.flat import Cell, Flat, Head, printed, text_head
from pandem.report.plot import Plot, plots_of
from pandem.workflows.comparison.listing import MEASURES as IN_TIME
from pandem.workflows.evaluation.estimates import MEASURES, Estimate
from pandem.workflows.evaluation.evaluation import Brief, Evaluation
from pandem.workflows.evaluation.methods import Part
from pandem.workflows.evaluation.reading import Folder
from pandem.workflows.evaluation.reading.counted import SEXES, Counted

DOUBTFUL = "*"
_APART = 0.5  # years
AREA, METHOD, DATE = _("Área"), _("Método"), _("Fecha")
# Each chart's measure, subject and sexes.
_CHARTS: dict[Part, list[tuple[Measure, str, Sequence[str]]]] = {
    "fertility": [("total_fertility", "fertility", [])],
    "children": [("q5", "children", []), ("q1", "children", [])],
    "adults": [("survival_25_60", "adults", [sex]) for sex in SEXES],
}


def sources(folder: Folder) -> Flat:
    """Which column was taken for what. A register's years, and a table's areas, share a row."""
    alike: dict[tuple[object, ...], list[Counted]] = {}
    for column in folder.columns:
        key = column.table, column.topic, column.sex, column.census
        alike.setdefault(key, []).append(column)
    rows = [
        (
            own[0].table,
            _columns(own),
            str(own[0].what),
            str(_when(folder, own)),
            _ages(own[0]),
            _where(own),
        )
        for own in alike.values()
    ]
    labels = (
        _("Archivo"),
        _("Columna"),
        _("Se tomó por"),
        _("De cuándo"),
        _("Edades"),
        _("De dónde"),
    )
    return Flat("sources", [text_head("", label) for label in labels], rows, len(rows))


def _columns(own: Sequence[Counted]) -> str:
    names = list(dict.fromkeys(str(column.column) for column in own))
    return names[0] if len(names) == 1 else f"{names[0]} ... {names[-1]}"


def _when(folder: Folder, own: Sequence[Counted]) -> Label:
    first = own[0]
    if first.census is not None:
        when = _("censo de {year}", year=math.floor(folder.dates[first.census]))
        if first.births_source == "registers" and first.topic == "births":
            when = _("registro, junto al {census}", census=when)
        if first.when.year:
            return _("{when}, según {source}", when=when, source=first.when.told_by)
        return when
    periods = sorted({column.period for column in own if column.period})
    if all(period.start % 1 == 0 and period.end - period.start == 1 for period in periods):
        years = [int(period.start) for period in periods]
        is_a_run = len(years) > 2 and years[-1] - years[0] == len(years) - 1
        return f"{years[0]}-{years[-1]}" if is_a_run else ", ".join(map(str, years))
    message = _("de {start:.2f} a {end:.2f}; cifras de {years:.3g} año(s)")
    return "; ".join(str(message.fill(**period._asdict())) for period in periods)


def _ages(column: Counted) -> str:
    ages, end = column.rows.ages, column.rows.end
    if math.isinf(end):
        return f"{', '.join(map(as_typed, ages[:3]))}... {as_typed(ages[-1])}+"
    known = ages[~np.isnan(np.atleast_2d(column.rows.counts)).all(0)]
    return f"{known[0]:g}-{known[-1] + 4:g}" if known.size else ""


def _where(own: Sequence[Counted]) -> str:
    areas = max(len(column.names) for column in own)
    parts = [_("el país")] * any(not column.names for column in own)
    return ", ".join(map(str, parts + [_("{n} áreas", n=areas)] * bool(areas)))


def marked(brief: Brief, place: int, values: np.ndarray) -> str:
    text = printed(values[place], brief.decimals)
    return text + (DOUBTFUL if brief.doubtful[place] and np.isfinite(values[place]) else "\u2007")


def summary(evaluation: Evaluation, parts: Sequence[Part]) -> Flat:
    """For reading: a doubtful figure is marked, and a range follows its figure."""
    heads, columns = [text_head("area", AREA)], []
    places = range(evaluation.places)
    for brief in (own for own in evaluation.briefs if own.part in parts):
        values, low, high, dates = map(brief.chosen.field, ("values", "low", "high", "dates"))
        heads.append(Head(brief.key, brief.label))
        columns.append([marked(brief, place, values) for place in places])
        if np.isfinite(low).any():
            heads.append(Head("", _("Su rango")))
            columns.append([as_range(low[place], high[place], brief.decimals) for place in places])
        if brief.key == "q5":
            heads.append(Head("", _("Año de {label}", label=brief.label)))
            columns.append([printed(date, 1) for date in dates])
    rows = list(zip(map(evaluation.name, places), *columns, strict=True))
    return Flat("summary", heads, rows)


def as_range(low: float, high: float, decimals: int) -> str:
    if not math.isfinite(low + high):
        return ""
    return str(_("{low} a {high}", low=printed(low, decimals), high=printed(high, decimals)))


def origins(briefs: Sequence[Brief]) -> Iterator[Label]:
    """The method behind each column of the summary."""
    for brief in briefs:
        used = [brief.chosen.among[n].trial.title for n in np.unique(brief.chosen.which) if n >= 0]
        titles = str(_("; si no da resultado, ")).join(map(str, used))
        yield _("{label}: {text}", label=brief.label, text=titles)


def estimates(own: Sequence[Estimate], place: int) -> Flat:
    def row(estimate: Estimate) -> tuple[Cell, ...]:
        decimals = MEASURES[estimate.measure].decimals
        figure = printed(estimate.values[place], decimals)
        return (
            str(estimate.label),
            str(estimate.trial.title),
            figure + (DOUBTFUL if estimate.trial.warned[place] else "\u2007"),
            estimate.dates[place],
            as_range(estimate.low[place], estimate.high[place], decimals),
        )

    rows = [row(estimate) for estimate in own if np.isfinite(estimate.values[place])]
    heads = [text_head("", _("Medida")), text_head("", METHOD), Head("", _("Valor"))]
    heads += [Head("", DATE, 1), *[Head("", _("Su rango"))] * any(cells[-1] for cells in rows)]
    return Flat("estimates", heads, [cells[: len(heads)] for cells in rows])


def in_time(evaluation: Evaluation) -> Flat:
    """Every dated point of the country."""
    keys = [key for key in IN_TIME if any(key in s.measures for _t, s in evaluation.series)]
    rows: list[tuple[Cell, ...]] = [
        (
            str(trial.title),
            str(label),
            float(series.dates[n]),
            *(float(series.measures[k][n]) if k in series.measures else math.nan for k in keys),
            "; ".join(series.biases[n]),
        )
        for trial, series in evaluation.series
        for n, label in enumerate(series.labels)
    ]
    heads = [text_head("", METHOD), text_head("", _("Grupo")), Head("", DATE, 1)]
    heads += [Head(key, IN_TIME[key].head, IN_TIME[key].decimals) for key in keys]
    return Flat("series", [*heads, text_head("", _("Sesgo conocido"))], rows, len(rows))


def plots(evaluation: Evaluation, part: Part) -> list[Plot]:
    charts = [_chart(evaluation, *own) for own in _CHARTS.get(part, [])]
    if part == "deaths":
        charts = [_completeness(evaluation, sex) for sex in SEXES]
    return plots_of(Outcome(Data(Form([], [])), [Charts(lambda: charts)]))


def _caption(traces: Sequence[Trace]) -> Label:
    has_hollow = any(np.any(trace.doubtful) for trace in traces)
    return (
        _("Los puntos huecos tienen un sesgo conocido, o su método tiene avisos.")
        if has_hollow
        else ""
    )


def _chart(evaluation: Evaluation, key: Measure, subject: str, sexes: Sequence[str]) -> Chart:
    own = [
        (trial, series)
        for trial, series in evaluation.series
        if series.subject == subject and series.sex in (sexes or SEXES)
        if np.isfinite(series.dates + series.measures.get(key, np.nan)).any()
    ]
    traces = [
        Trace(
            trial.title,
            series.dates,
            series.measures[key],
            doubtful=series.is_biased | (len(series.dates) == 1 and bool(trial.warned[0])),
        )
        for trial, series in own
    ]
    reported = [e for e in evaluation.estimates if e.measure == "reported_fertility"]
    if reported and key == "total_fertility":
        dates, values = ([getattr(e, name)[0] for e in reported] for name in ("dates", "values"))
        traces.append(Trace(reported[0].label, np.subtract(dates, 0.5), values))
    if len(traces) == 1:
        traces = [traces[0]._replace(letter="A")]  # or it would have no legend
    title = IN_TIME[key].title
    for sex in (own for own in SEXES if own in sexes):
        title = _("{title}, {detail}", title=title, detail=SEXES[sex])
    return Chart(title, _("año"), IN_TIME[key].head, traces, caption=_caption(traces))


def _completeness(evaluation: Evaluation, sex: str) -> Chart:
    """A line for each method, from its lowest figure to its highest."""
    own = [e for e in evaluation.estimates if (e.measure, e.trial.sex) == ("completeness", sex)]
    own = [estimate for estimate in own if np.isfinite(estimate.values[0])]
    traces = []
    for n, estimate in enumerate(own):
        date = estimate.dates[0]
        aside = _APART * sum(other.dates[0] == date for other in own[:n])
        figures = [estimate.low[0], estimate.values[0], estimate.high[0]]
        letter = ascii_uppercase[n]
        traces.append(
            Trace(
                estimate.trial.title,
                [date + aside] * 3,
                figures,
                "linked",
                [True, False, True],
                letter,
            )
        )
    caption = _(
        "El punto lleno es la estimación, y los huecos, su rango; 1 es un registro completo. Las "
        "de una misma fecha van lado a lado."
    )
    title = own[0].label if own else ""
    return Chart(title, _("año"), _("Cobertura"), traces, level=1, caption=caption)
