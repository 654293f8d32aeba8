"""The report on a population. What its sexes and ages do not allow is left out."""

from collections.abc import Callable, Iterator

import numpy as np

from pandem.forms import Count, Data, Finding
from pandem.language import Label, Text, _
from pandem.methods import age_structure as method
from pandem.methods.age_structure import BROAD_AGES, Structure, has_bounds
from pandem.methods.arrays import Array
from pandem.report import (
    Block,
    Charts,
    Column,
    Gap,
    Heading,
    Headline,
    Line,
    NewSheet,
    Offers,
    Remark,
    Results,
    Section,
    Value,
    ages_column,
)
from pandem.routines.population.age_sex.calculation import AGE, Structures, group_labels
from pandem.routines.population.age_sex.charts import charts
from pandem.routines.population.age_sex.diagnosis import diagnosis
from pandem.routines.population.age_sex.doubts import doubts
from pandem.routines.population.age_sex.steps import steps
from pandem.routines.population.by_sex import BOTH, FEMALE, MALE
from pandem.routines.population_feeds import population_offer

NO_WOMEN = _("no hay mujeres de esas edades.")
NOBODY = _("no hay población de esas edades.")
MYERS_SCALE = _("Myers: edades 10 a 79; suma de los desvíos, de 0 a 180 (otros dan la mitad).")
WHIPPLE_SCALE = _("Whipple: edades 23 a 62; de 100 (sin preferencia por 0 y 5) a 500.")


def report(data: Data, structures: Structures) -> Iterator[Block | Finding]:
    ages = data[AGE]
    yield from doubts(ages, structures)
    yield Heading(_("ANÁLISIS DE POBLACIÓN POR SEXO Y EDAD"))
    yield Section(_("ESTRUCTURA POR SEXO Y EDADES"))
    yield from _structure(ages, structures)
    if preference := _digit_preference(structures):
        yield NewSheet()
        yield Section(_("PREFERENCIA DE DÍGITOS"))
        yield preference
        if preference.key:
            yield Remark(MYERS_SCALE, added=True)
        yield Remark(WHIPPLE_SCALE, added=True)
    if indicators := list(_indicators(ages, structures)):
        yield Section(_("OTROS INDICADORES"))
        yield from indicators
    yield from _headlines(structures)
    yield steps(data, structures)
    yield Charts(lambda: charts(ages, structures))
    yield from diagnosis(ages, structures)
    yield Offers(
        lambda: [population_offer(ages, own.population, sex.key) for sex, own in structures.items()]
    )


def _headlines(structures: Structures) -> Iterator[Headline]:
    sex, widest = next(iter(structures.items()))
    yield Headline(f"total_{sex.key}", sex.label, widest.total, 0)
    if MALE in structures and FEMALE in structures:
        ratio = method.sex_ratio(structures[MALE].total, structures[FEMALE].total)
        yield Headline("sex_ratio", _("Índice de masc."), ratio, 2)
    yield Headline(f"median_age_{sex.key}", _("Edad mediana"), widest.median_age, 3)
    if sex is BOTH and widest.broad_groups is not None:
        dependency = method.dependency_ratio(widest.broad_groups)
        yield Headline("dependency_ratio", _("Rel. de depend."), dependency, 3)
    if widest.myers is not None:
        yield Headline(f"myers_{sex.key}", _("Myers (0-180)"), widest.myers.index, 2)
    if widest.whipple is not None:
        yield Headline(f"whipple_{sex.key}", "Whipple", widest.whipple, 2)


def _structure(ages: Array, structures: Structures) -> Iterator[Results]:
    totals: dict[str, Value | Label] = {}
    for sex, structure in structures.items():
        totals[sex.key] = Value(f"total_{sex.key}", sex.label, structure.total, 0)
        whole = structure.percent(structure.total[..., np.newaxis])[..., 0]
        totals[f"percent_{sex.key}"] = Value(None, sex.label, whole, 2, if_missing=NOBODY)
    if MALE in structures and FEMALE in structures:
        ratio = method.sex_ratio(structures[MALE].total, structures[FEMALE].total)
        label = _("Ind. Masc.")
        totals["sex_ratio"] = Value("sex_ratio", label, ratio, 2, if_missing=NO_WOMEN)

    in_open_group = _("cae en el grupo abierto, o no hay población.")
    averages = [
        _by_sex(_("Edad Media:"), "mean_age", "{}", structures, lambda s: s.mean_age, 3, NOBODY),
        _by_sex(
            _("Edad Mediana:"),
            "median_age",
            "{}",
            structures,
            lambda s: s.median_age,
            3,
            in_open_group,
        ),
    ]
    groups = {sex: structure.groups for sex, structure in structures.items()}
    five_year = _groups("groups", method.five_year_ages(ages), structures, groups)
    five_year = five_year._replace(above=[Line(_("Total"), totals)])
    broad = {sex: s.broad_groups for sex, s in structures.items() if s.broad_groups is not None}
    if broad:
        yield five_year
        table = _groups("broad_groups", BROAD_AGES, structures, broad)
        yield table._replace(continues=True, below=averages)
    else:
        yield five_year._replace(below=averages)


def _groups(key: str, ages: Array, structures: Structures, groups: dict[Count, Array]) -> Results:
    columns = [ages_column(ages)]
    for sex, persons in groups.items():
        percent = structures[sex].percent(persons)
        columns += [
            Column(sex.key, _("Población"), persons, 0, over=sex.label),
            Column(f"percent_{sex.key}", "%", percent, 2, [Gap(True, NOBODY)], over=sex.label),
        ]
    if MALE in groups and FEMALE in groups:
        ratio = method.sex_ratio(groups[MALE], groups[FEMALE])
        columns.append(Column("sex_ratio", _("Masc."), ratio, 2, [Gap(True, NO_WOMEN)], _("Ind.")))
    return Results(key, "", group_labels(ages), columns)


def _by_sex(
    label: Label,
    key: str,
    under: str,
    structures: Structures,
    figure: Callable[[Structure], Array | None],
    decimals: int,
    if_missing: Text,
) -> Line:
    """A line with one figure for each sex, in the columns that `under` names by that sex."""
    cells = {
        under.format(sex.key): Value(
            f"{key}_{sex.key}", label, value, decimals, if_missing=if_missing
        )
        for sex, structure in structures.items()
        if (value := figure(structure)) is not None
    }
    return Line(label, cells)


def _digit_preference(structures: Structures) -> Results | None:
    under = "deviation_{}"
    whipple = _by_sex("WHIPPLE:", "whipple", under, structures, lambda s: s.whipple, 2, NOBODY)
    myers = {sex: s.myers for sex, s in structures.items() if s.myers is not None}
    if myers:
        digits = np.arange(10)
        columns = [Column("digit", "", digits, 0, shown=False)]
        gaps = [Gap(True, NOBODY)]
        for sex, result in myers.items():
            columns += [
                Column(f"percent_{sex.key}", _("D. Rel"), result.percent, 2, gaps, sex.label),
                Column(under.format(sex.key), _("Desv 10"), result.deviation, 2, gaps, sex.label),
            ]
        summary = _by_sex(
            _("Myers(Resumen):"),
            "myers",
            under,
            structures,
            lambda s: s.myers.index if s.myers else None,
            2,
            NOBODY,
        )
        labels = [f"{digit:10}" for digit in digits]
        return Results("myers", _("MYERS: DÍGITO"), labels, columns, below=[summary, whipple])
    if whipple.cells:
        columns = [Column(under.format(sex.key), sex.label, []) for sex in structures]
        return Results(None, "", [], columns, below=[whipple])
    return None


def _indicators(ages: Array, structures: Structures) -> Iterator[Block]:
    both, women = structures.get(BOTH), structures.get(FEMALE)
    if both and both.broad_groups is not None:
        dependency = method.dependency_ratio(both.broad_groups)
        label = _("Relación de dependencia:")
        yield Value("dependency_ratio", label, dependency, 3, if_missing=NOBODY)
    if women and has_bounds(ages, 0, 50):
        percent = method.percent_of_fertile_age(women.population, ages)
        label = _("Porcentaje de mujeres de 15 a 49 años:")
        yield Value("percent_women_15_49", label, percent, 3, if_missing=NO_WOMEN)
    child_ages = [age for age in (0, 5, 10) if has_bounds(ages, age, age + 45)]
    if both and women and child_ages:
        yield Remark(_("Relación Niños/Mujeres (RNM)"))
        for age in child_ages:
            ratio = method.child_woman_ratio(both.population, women.population, ages, age)
            children, mothers = f"{age}-{age + 4}".ljust(4), f"{age + 15}-{age + 44}"
            name = str(_("RNM {children}/{mothers}", children=children, mothers=mothers))
            key = f"child_woman_ratio_{age}_{age + 4}"
            yield Value(key, f"  {name:16}", ratio, 3, if_missing=NO_WOMEN)
