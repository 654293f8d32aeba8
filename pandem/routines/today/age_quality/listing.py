"""The ratios and their scores, the digits' attraction, and the smoothed groups."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, note, warn
from pandem.language import _
from pandem.methods.age_quality import BACHI_OPEN_AGE, NOUMBISSI_OPEN_AGE, Accuracy
from pandem.methods.age_structure import is_single_years
from pandem.methods.smoothing import percent_moved
from pandem.report import (
    Block,
    Charts,
    Column,
    Gap,
    Heading,
    Headline,
    Line,
    Offers,
    Remark,
    Results,
    Section,
    Steps,
    Value,
    ages_column,
)
from pandem.report.blocks import Offer
from pandem.routines.smoothing.corrections import offered, totals
from pandem.routines.today.age_quality import teaching
from pandem.routines.today.age_quality.calculation import AGE, LAST_AGE, Scores, group_ages
from pandem.routines.today.age_quality.steps import steps
from pandem.routines.today.age_quality.teaching import SMOOTHING_NAMES

_NOBODY = _("no hay nadie en las edades con que se compara.")


def report(data: Data, scores: Scores) -> Iterator[Block | Finding]:
    yield from _doubts(data, scores)
    yield Heading(_("CALIDAD DE LA DECLARACIÓN DE LA EDAD"))
    yield from _groups(data, scores)
    if scores.accuracy:
        yield from _accuracy(scores.accuracy)
    yield Remark(
        _(
            "Una baja real de los nacimientos, o la migración, sube los índices igual que los "
            "errores, y el suavizamiento la borra con ellos."
        )
    )
    yield from _digits(scores)
    yield from _smoothed(data, scores)
    yield from _headlines(scores)
    yield Steps(AGE.labels(group_ages(data)), lambda: steps(data, scores), 7)
    yield Charts(lambda: teaching.charts(data, scores))
    yield from teaching.diagnosis(data, scores)
    yield Offers(lambda: _offers(data, scores))


def _doubts(data: Data, scores: Scores) -> Iterator[Finding]:
    figures = [scores.accuracy.index] if scores.accuracy else []
    for sex, own in scores.by_sex.items():
        figures += [own.age_ratio_score, *(d.index for d in (own.bachi, own.noumbissi) if d)]
        for key, groups in own.smoothed.items():
            message = _("El suavizamiento de {name} da una población negativa; no lo use.")
            named = message.fill(name=SMOOTHING_NAMES[key])
            yield warn(groups < 0, "negative-group", named, at=sex, ages=group_ages(data))
    message = _("Hay edades sin nadie, y por eso falta algún índice.")
    yield warn(np.isnan(figures).any(0), "score-lost", message)
    message = _("No hay índice de {name}: necesita edades simples hasta los {age} años.")
    for name, age in ("Bachi", BACHI_OPEN_AGE), ("Noumbissi", NOUMBISSI_OPEN_AGE):
        lacking = is_single_years(data[AGE]) and data[AGE][-1] < age
        yield note(lacking, f"no-{name.lower()}", message.fill(name=name, age=age - 1))


def _groups(data: Data, scores: Scores) -> Iterator[Block]:
    ages, title = group_ages(data), _("Razón de edad")
    at_ends = [Gap((ages == 0) | (ages >= ages[-2])), Gap(True, _NOBODY)]
    columns, means = [ages_column(ages)], {}
    label = _("Índice")
    for sex, own in scores.by_sex.items():
        key = f"age_ratio_{sex.key}"
        columns.append(Column(sex.key, sex.label, own.groups, 0, shown=False))
        columns.append(Column(key, sex.label, own.age_ratio, 1, at_ends, title))
        score = own.age_ratio_score
        means[key] = Value(f"age_ratio_score_{sex.key}", label, score, 2, if_missing=_NOBODY)
    if both := scores.accuracy:
        over, gaps = _("Masculinidad"), [Gap((ages == 0) | (ages == ages[-1])), Gap(True, _NOBODY)]
        columns.append(Column("sex_ratio", _("razón"), both.sex_ratio, 1, gaps[1:], over))
        columns.append(Column("sex_ratio_difference", _("salto"), both.difference, 1, gaps, over))
        mean = Value("sex_ratio_score", label, both.sex_ratio_score, 2, if_missing=_NOBODY)
        means["sex_ratio_difference"] = mean
    yield Results("groups", AGE.label, AGE.labels(ages), columns, below=[Line(label, means)])
    label = _("Los índices llegan hasta el grupo que empieza a los")
    yield Value("last_age", label, data[LAST_AGE], 0)


def _accuracy(both: Accuracy) -> Iterator[Block]:
    label = _("Índice de las Naciones Unidas =")
    yield Value("accuracy_index", label, both.index, 1, if_missing=_NOBODY)
    label = _("sin el efecto del azar =")
    yield Value("accuracy_index_net", label, both.net, 1, "beside", if_missing=_NOBODY)
    classes = teaching.classes(both)
    yield Value("accuracy", "", np.select([*classes.values()], [*classes], ""), shown=False)


def _digits(scores: Scores) -> Iterator[Block]:
    digits = np.arange(10)
    columns, indices = [Column("digit", "", digits, 0, shown=False)], {}
    for name, decimals in ("bachi", 2), ("noumbissi", 3):
        for sex, own in scores.by_sex.items():
            if found := own.bachi if name == "bachi" else own.noumbissi:
                key, gaps = f"{name}_{sex.key}", [Gap(True, _NOBODY)]
                columns.append(Column(key, sex.label, found.figure, decimals, gaps, name.title()))
                indices[key] = Value(key, name.title(), found.index, decimals, if_missing=_NOBODY)
    if indices:
        yield Section(_("Atracción de cada dígito final de la edad"))
        labels = [str(digit) for digit in digits]
        yield Results("digits", _("Dígito"), labels, columns, below=[Line(_("Índice"), indices)])
        yield Remark(_("Sin atracción, cada dígito tiene 10 en Bachi y 1 en Noumbissi."))


def _smoothed(data: Data, scores: Scores) -> Iterator[Block]:
    ages, for_json = group_ages(data), []
    for sex, own in scores.by_sex.items():
        smoothed = [
            Column(f"{key}_{sex.key}", SMOOTHING_NAMES[key], groups, 0, [Gap(True, _NOBODY)])
            for key, groups in own.smoothed.items()
        ]
        for_json += smoothed
        columns = [Column(sex.key, _("Declarada"), own.groups, 0), *smoothed]
        sums = totals(columns)
        cells = {
            key: cell._replace(if_missing=_NOBODY)
            for key, cell in sums.cells.items()
            if isinstance(cell, Value)
        }
        yield Section(_("Grupos suavizados: {whose}", whose=sex.label))
        yield Results(None, AGE.label, AGE.labels(ages), columns, below=[Line(sums.label, cells)])
    yield Remark(
        _(
            "Quedan como se declararon los grupos desde los 80 años, el abierto y los de los "
            "extremos que cada fórmula no alcanza."
        )
    )
    columns = [ages_column(ages), *for_json]
    yield Results("smoothed", AGE.label, AGE.labels(ages), columns, shown=False)


def _headlines(scores: Scores) -> Iterator[Headline]:
    sex, own = scores.widest
    if both := scores.accuracy:
        yield Headline("accuracy_index", _("Índice de las Naciones Unidas"), both.index, 1)
        yield Headline("accuracy_index_net", _("El mismo, sin el efecto del azar"), both.net, 1)
        yield Headline("sex_ratio_score", _("Índice de los sexos"), both.sex_ratio_score, 2)
    yield Headline(f"age_ratio_score_{sex.key}", _("Índice de las edades"), own.age_ratio_score, 2)
    for name, found in ("Bachi", own.bachi), ("Noumbissi", own.noumbissi):
        if found:
            yield Headline(f"{name.lower()}_{sex.key}", name, found.index, 2)
    share = percent_moved(own.groups, own.smoothed["arriaga"])
    yield Headline("moved", _("Población que Arriaga cambia de grupo (%)"), share, 2)


def _offers(data: Data, scores: Scores) -> Iterator[Offer]:
    for sex, own in scores.by_sex.items():
        for key, groups in own.smoothed.items():
            what = _("Suavizada, {name}", name=SMOOTHING_NAMES[key])
            yield from offered(what, group_ages(data), groups, sex.key)
