"""A population's indicators step by step, in the manual's symbols."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data
from pandem.language import _
from pandem.methods import age_structure as method
from pandem.methods.age_structure import Myers, Structure, has_bounds
from pandem.methods.arrays import Array, at_row, per_row
from pandem.report import Step, Steps, Term
from pandem.routines.population.age_sex.calculation import AGE, Structures, group_labels
from pandem.routines.population.by_sex import BOTH, FEMALE, MALE

USUAL_AGE = 20
SUFFIX = {BOTH: "", MALE: "M", FEMALE: "F"}
WHOSE = {BOTH: _("las personas"), MALE: _("los hombres"), FEMALE: _("las mujeres")}


def steps(data: Data, structures: Structures) -> Steps:
    groups = method.five_year_ages(data[AGE])
    usual_row = int(np.abs(groups - USUAL_AGE).argmin())
    return Steps(group_labels(groups), lambda: _steps(data, structures), usual_row)


def _steps(data: Data, structures: Structures) -> Iterator[Step]:
    ages = data[AGE]
    if method.is_single_years(ages):
        yield _five_years_together(data, structures)
    yield from _missing_sex(data, structures)
    yield from _percentages(structures)
    if MALE in structures and FEMALE in structures:
        yield from _sex_ratios(structures[MALE], structures[FEMALE])
    yield from _averages(structures)
    sex, widest = next(iter(structures.items()))
    if widest.myers is not None:
        yield from _myers(f"myers_{sex.key}", widest.myers)
    if widest.whipple is not None:
        heaped, persons = method.whipple_counts(widest.population, ages)
        yield Step(
            f"whipple_{sex.key}",
            _("Whipple: de 23 a 62 años, las edades en 0 o 5, N5, frente a un quinto de todas."),
            "IW",
            "100 * {N5} / ({N(23-62)} / 5)",
            {"N5": Term(heaped, 0), "N(23-62)": Term(persons, 0)},
            Term(widest.whipple, 2),
            once=True,
        )
    yield from _indicators(ages, structures)


def _five_years_together(data: Data, structures: Structures) -> Step:
    ages = data[AGE]
    sex = next(filter(data.has, structures))
    groups, persons = method.five_year_ages(ages), f"N{SUFFIX[sex]}"
    first_rows = np.searchsorted(ages, groups)
    terms = {
        f"{persons}(x+{years})" if years else f"{persons}(x)": Term(
            structures[sex].population.take(first_rows + years, axis=-1, mode="clip"), 0
        )
        for years in range(5)
    }
    return Step(
        sex.key,
        _("El grupo reúne a {whose} de cinco edades simples, desde la edad x.", whose=WHOSE[sex]),
        f"{persons}(x,n)",
        " + ".join(f"{{{name}}}" for name in terms),
        terms,
        Term(structures[sex].groups, 0),
        only=np.append(np.diff(groups) == 5, False),
    )


def _missing_sex(data: Data, structures: Structures) -> Iterator[Step]:
    derivations = {
        BOTH: (_("Población del grupo: sus hombres, NM, más sus mujeres, NF."), MALE, "+", FEMALE),
        MALE: (_("Hombres del grupo: ambos sexos, N, menos las mujeres, NF."), BOTH, "-", FEMALE),
        FEMALE: (_("Mujeres del grupo: ambos sexos, N, menos los hombres, NM."), BOTH, "-", MALE),
    }
    names = {sex: f"N{suffix}(x,n)" for sex, suffix in SUFFIX.items()}
    for sex, structure in structures.items():
        if not data.has(sex):
            text, first, sign, second = derivations[sex]
            formula = f"{{{names[first]}}} {sign} {{{names[second]}}}"
            terms = {names[known]: Term(structures[known].groups, 0) for known in (first, second)}
            yield Step(sex.key, text, names[sex], formula, terms, Term(structure.groups, 0))


def _percentages(structures: Structures) -> Iterator[Step]:
    for sex, structure in structures.items():
        total = f"N{SUFFIX[sex]}"
        group = f"{total}(x,n)"
        yield Step(
            f"percent_{sex.key}",
            _("Peso del grupo entre {whose} de todas las edades, {n}.", whose=WHOSE[sex], n=total),
            f"C{SUFFIX[sex]}(x,n)",
            f"100 * {{{group}}} / {{{total}}}",
            {group: Term(structure.groups, 0), total: Term(per_row(structure.total), 0)},
            Term(structure.percent(structure.groups), 2),
        )


def _sex_ratios(men: Structure, women: Structure) -> Iterator[Step]:
    yield Step(
        "sex_ratio",
        _("Índice de masculinidad del grupo: hombres por cada 100 mujeres."),
        "IM(x,n)",
        "100 * {NM(x,n)} / {NF(x,n)}",
        {"NM(x,n)": Term(men.groups, 0), "NF(x,n)": Term(women.groups, 0)},
        Term(method.sex_ratio(men.groups, women.groups), 2),
    )
    yield Step(
        "sex_ratio",
        _("Índice de masculinidad de todas las edades juntas."),
        "IM",
        "100 * {NM} / {NF}",
        {"NM": Term(men.total, 0), "NF": Term(women.total, 0)},
        Term(method.sex_ratio(men.total, women.total), 2),
        once=True,
    )


def _averages(structures: Structures) -> Iterator[Step]:
    sex, widest = next(iter(structures.items()))
    total, median = f"N{SUFFIX[sex]}", widest.median
    yield Step(
        f"mean_age_{sex.key}",
        _(
            "Edad media: S suma las edades de {whose}, tomadas en el centro de su intervalo; el "
            "abierto se hace llegar a los {oldest} años.",
            whose=WHOSE[sex],
            oldest=method.OLDEST_AGE,
        ),
        "X",
        f"{{S}} / {{{total}}}",
        {"S": Term(widest.sum_of_ages, 1), total: Term(widest.total, 0)},
        Term(widest.mean_age, 3),
        once=True,
    )
    yield Step(
        f"median_age_{sex.key}",
        _(
            "Edad mediana: la mitad de {whose} se alcanza en el intervalo que empieza en la edad "
            "y, de amplitud h, con P(y) personas dentro y A(y) antes.",
            whose=WHOSE[sex],
        ),
        "Me",
        f"{{y}} + {{h}} * ({{{total}}} / 2 - {{A(y)}}) / {{P(y)}}",
        {
            "y": Term(median.row_age, 0),
            "h": Term(median.row_width, 0),
            total: Term(widest.total, 0),
            "A(y)": Term(median.before_row, 0),
            "P(y)": Term(median.in_row, 0),
        },
        Term(median.age, 3),
        once=True,
    )


def _myers(key: str, myers: Myers) -> Iterator[Step]:
    digit = myers.percent.argmax(-1)
    blended = Term(at_row(myers.blended, digit), 0)
    yield Step(
        None,
        _(
            "Myers, en el dígito j más declarado: las edades que terminan en j, de 10 a 69 años "
            "(S1) y de 20 a 79 (S2), se mezclan para compensar que hay menos gente a más edad."
        ),
        "B(j)",
        "({j} + 1) * {S1(j)} + (9 - {j}) * {S2(j)}",
        {
            "j": Term(digit, 0),
            "S1(j)": Term(at_row(myers.from_10, digit), 0),
            "S2(j)": Term(at_row(myers.from_20, digit), 0),
        },
        blended,
        once=True,
    )
    yield Step(
        None,
        _("Desvío del dígito: su parte en B, la suma de las diez mezclas, menos el 10% esperado."),
        "D(j)",
        "100 * {B(j)} / {B} - 10",
        {"B(j)": blended, "B": Term(myers.blended.sum(-1), 0)},
        Term(at_row(myers.deviation, digit), 2),
        once=True,
    )
    deviations = {f"D({each})": Term(myers.deviation[..., each], 2) for each in range(10)}
    yield Step(
        key,
        _("Índice de Myers: los desvíos de los diez dígitos, sumados sin su signo."),
        "M",
        " + ".join(f"abs({{{name}}})" for name in deviations),
        deviations,
        Term(myers.index, 2),
        once=True,
    )


def _indicators(ages: Array, structures: Structures) -> Iterator[Step]:
    both, women = structures.get(BOTH), structures.get(FEMALE)
    if both and both.broad_groups is not None:
        names = "N(0-14)", "N(15-64)", "N(65+)"
        yield Step(
            "dependency_ratio",
            _("Relación de dependencia: niños y mayores por cada persona en edad de trabajar."),
            "RD",
            "({N(0-14)} + {N(65+)}) / {N(15-64)}",
            {name: Term(both.broad_groups[..., row], 0) for row, name in enumerate(names)},
            Term(method.dependency_ratio(both.broad_groups), 3),
            once=True,
        )
    if women and has_bounds(ages, 0, 50):
        fertile = method.between(women.population, ages, 15, 50)
        yield Step(
            "percent_women_15_49",
            _("Porcentaje de las mujeres que está en edad fértil."),
            "CF(15-49)",
            "100 * {NF(15-49)} / {NF}",
            {"NF(15-49)": Term(fertile, 0), "NF": Term(women.total, 0)},
            Term(method.percent_of_fertile_age(women.population, ages), 3),
            once=True,
        )
    if both and women and has_bounds(ages, 0, 45):
        yield Step(
            "child_woman_ratio_0_4",
            _("Relación niños/mujeres: menores de 5 años por cada 100 mujeres de 15 a 44."),
            str(_("RNM")),
            "100 * {N(0-4)} / {NF(15-44)}",
            {
                "N(0-4)": Term(method.between(both.population, ages, 0, 5), 0),
                "NF(15-44)": Term(method.between(women.population, ages, 15, 45), 0),
            },
            Term(method.child_woman_ratio(both.population, women.population, ages, 0), 3),
            once=True,
        )
