"""A comparison as blocks: a table for each series, and a chart for each measure."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pandem.forms import Finding, note, warn
from pandem.language import Label, _, rounded
from pandem.report import (
    Block,
    Chart,
    Charts,
    Column,
    Gap,
    Heading,
    Remark,
    Results,
    Section,
    Trace,
)
from pandem.report.blocks import Measure
from pandem.workflows.comparison.agreement import agreement
from pandem.workflows.comparison.series import FAMILY, USUAL_FAMILY, Compared, Series


class Shown(NamedTuple):
    head: Label
    decimals: int
    title: Label


# In the order of the charts. The level comes first, as the one that children and adults share.
MEASURES: dict[Measure, Shown] = {
    "level": Shown(_("NIVEL"), 2, _("Toda la mortalidad, como nivel de Coale y Demeny")),
    "q5": Shown("q(5)", 4, _("Probabilidad de morir antes de los 5 años")),
    "q1": Shown("q(1)", 4, _("Probabilidad de morir en el primer año")),
    "e25": Shown("e(25)", 2, _("Esperanza de vida a los 25 años")),
    "survival_25_60": Shown("l(60)/l(25)", 4, _("Probabilidad de sobrevivir de 25 a 60 años")),
    "population": Shown(_("POBLACIÓN"), 0, _("Población total")),
    "growth_rate": Shown(_("CRECIMIENTO"), 2, _("Tasa de crecimiento, por mil")),
    "e0": Shown("e(0)", 2, _("Esperanza de vida al nacer")),
    "total_fertility": Shown(_("FEC. TOTAL"), 2, _("Tasa global de fecundidad")),
    "birth_rate": Shown(_("NATALIDAD"), 2, _("Tasa bruta de natalidad, por mil")),
}
_SEXES = {"female": _("mujeres"), "male": _("hombres"), "both": _("ambos sexos")}
_SUBJECTS = {
    "children": _("niñez"),
    "adults": _("adultos"),
    "fertility": _("fecundidad"),
    "birth_rates": _("natalidad"),
    "projections": _("proyección"),
}
_ABREAST = 5


def report(files: Sequence[Compared]) -> Iterator[Block | Finding]:
    pairs = [(file, series) for file in files for series in file.series]
    reasons = list(dict.fromkeys(r for _file, s in pairs for own in s.biases for r in own))
    yield Heading(_("COMPARACIÓN DE ESTIMACIONES"))
    for file, series in pairs:
        yield from _table(file, series, reasons)
    yield from _side_by_side([series for _file, series in pairs if series.subject == "projections"])
    for number, reason in enumerate(reasons, 1):
        yield Remark(_("Sesgo {n}: {reason}.", n=number, reason=reason))
    for file in files:
        yield from _doubts(file)
    yield from _caveats([series for _file, series in pairs])
    yield from agreement([series for _file, series in pairs])
    yield Charts(lambda: _charts(pairs))


def _table(file: Compared, series: Series, reasons: list[str]) -> Iterator[Block]:
    assert file.entry
    is_of_one_sex = series.subject == "projections" and series.sex != "both"
    about: list[Label] = [
        _SUBJECTS[series.subject],
        *[_SEXES[series.sex]] * ("level" in series.measures or is_of_one_sex),
    ]
    if series.model:
        about += [series.model, _("niveles del modelo {family}", family=FAMILY.show(series.family))]
    elif series.family:
        about += [_("modelo {family}", family=FAMILY.show(series.family))]
    yield Section(f"{series.letter}  {file.name}")
    yield Remark(f"{file.entry.title}: {', '.join(map(str, about))}. {file.title}")
    source = {
        "series": series.letter,
        "file": file.name,
        "routine": file.entry.id,
        "sex": series.sex,
        "family": series.family,
        "group": list(map(str, series.labels)),
    }
    is_variant = series.subject == "projections"
    none = [Gap(True, None if is_variant else _("el listado de ese archivo dice por qué."))]
    marks = [" ".join(str(reasons.index(reason) + 1) for reason in own) for own in series.biases]
    columns = [
        *(Column(key, "", values, shown=False) for key, values in source.items()),
        Column("date", _("FECHA"), series.dates, 1, none),
        *(
            Column(key, MEASURES[key].head, values, MEASURES[key].decimals, none)
            for key, values in series.measures.items()
        ),
        Column(None, _("SESGO"), marks),
        Column("bias", "", ["; ".join(own) for own in series.biases], shown=False),
    ]
    yield Results(series.subject, _("GRUPO"), series.labels, columns, shown=not is_variant)


def _side_by_side(variants: Sequence[Series]) -> Iterator[Block]:
    """Projections have their years in common, so each measure is one table."""
    for key, shown in MEASURES.items():
        own = [series for series in variants if _has_points(series, key)]
        figures = [
            {
                date: value
                for date, value in zip(s.dates, s.measures[key], strict=True)
                if value == value
            }
            for s in own
        ]
        dates = sorted({date for by_date in figures for date in by_date})
        columns = [
            Column(
                None, s.letter, [by_date.get(d, np.nan) for d in dates], shown.decimals, [Gap(True)]
            )
            for s, by_date in zip(own, figures, strict=True)
        ]
        for first in range(0, len(columns), _ABREAST):
            yield Section(shown.title)
            labels = [rounded(date, 1) for date in dates]
            yield Results(None, _("FECHA"), labels, columns[first : first + _ABREAST])


def _doubts(file: Compared) -> Iterator[Finding]:
    if file.failure:
        message = _("{file} no da resultado, y queda fuera: {cause}", cause=file.failure)
        yield warn(True, "file-refused", message.fill(file=file.name))
    elif not file.series:
        message = _("{file} no da estimaciones con fecha, y queda fuera.", file=file.name)
        yield note(True, "nothing-dated", message)
    for warning in file.warnings if file.series else ():
        yield warn(True, warning.code, _("{file}: {warning}", file=file.name, warning=warning))
    if any(np.isnan(series.dates).all() for series in file.series):
        message = _(
            "{file} no tiene fecha, y no sale en los gráficos. Si falta el año del censo, abra "
            "su listado y déselo con F4."
        )
        yield warn(True, "no-date", message.fill(file=file.name))
    if file.series and file.had_every_family:
        message = _("{file} pide los cuatro modelos; aquí se usa el {family}.", file=file.name)
        yield note(True, "one-family", message.fill(family=FAMILY.show(USUAL_FAMILY)))


def _caveats(every: Sequence[Series]) -> Iterator[Finding]:
    message = _(
        "Los archivos usan modelos distintos, y parte de sus diferencias viene de ahí. Conviene "
        "compararlos también con un solo modelo."
    )
    yield warn(len({series.family for series in every} - {""}) > 1, "mixed-families", message)
    kinds = {(series.subject, series.sex) for series in every}
    message = _("Hay series de distinto sexo: entre ellas solo se puede comparar el nivel.")
    yield note(len(kinds) > len({subject for subject, _sex in kinds}), "mixed-sexes", message)


def _charts(pairs: Sequence[tuple[Compared, Series]]) -> Iterator[Chart]:
    for key, shown in MEASURES.items():
        traces = [_trace(file, series, key) for file, series in pairs if _has_points(series, key)]
        caption = _("Los puntos huecos, o en minúscula, tienen un sesgo conocido.")
        if not any(np.any(trace.doubtful) for trace in traces):
            caption = _("Cada letra es un archivo.")
        if key == "level":
            caption = _("A mayor nivel, menor mortalidad. {more}", more=caption)
        yield Chart(shown.title, _("año"), shown.head, traces, caption=caption)


def _has_points(series: Series, key: Measure) -> bool:
    return bool(np.isfinite(series.dates + series.measures.get(key, np.nan)).any())


def _trace(file: Compared, series: Series, key: Measure) -> Trace:
    name = file.name if len(file.series) == 1 else f"{file.name} ({_SEXES[series.sex]})"
    figures = series.measures[key]
    return Trace(name, series.dates, figures, doubtful=series.is_biased, letter=series.letter)
