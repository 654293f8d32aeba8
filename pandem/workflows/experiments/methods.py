"""Which estimates a table has, under which subject, and by what short name."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from pandem.catalog import ENTRIES
from pandem.language import Label, _
from pandem.workflows.laboratory import Estimate, Trial
from pandem.workflows.recipes import RECIPES, Prepared

_ESTIMATING = {recipe.routine for recipe in RECIPES}
ROUTINES = [entry for entry in ENTRIES if entry.id in _ESTIMATING]
OF_1986 = [entry.id for entry in ROUTINES if not entry.added]

# By the keys of their measures. Whatever none names goes with the last.
SUBJECTS: dict[str, tuple[Label, Sequence[str]]] = {
    "fertility": (
        _("FECUNDIDAD Y NUPCIALIDAD"),
        ["total_fertility", "birth_rate", "fertility_age", "mothers_age", "marriage_age"],
    ),
    "children": (_("MORTALIDAD EN LA NIÑEZ"), ["q5", "q1"]),
    "adults": (
        _("MORTALIDAD ADULTA Y GENERAL"),
        ["e25", "survival_25_60", "q15_60", "e0", "death_rate", "level"],
    ),
    "coverage": (
        _("COBERTURA DE LOS REGISTROS Y DE LOS CENSOS"),
        ["death_completeness", "birth_completeness", "coverage_ratio", "non_response"],
    ),
    "population": (
        _("EDADES, CRECIMIENTO Y MIGRACIÓN"),
        ["myers", "whipple", "bachi", "accuracy_index", "misplaced", "growth_rate"],
    ),
}
_MEASURES = [key for _title, keys in SUBJECTS.values() for key in keys]

# They stand under their measure, which says the rest. A routine that is not here has its title.
NAME_WIDTH = 28
_NAMES: dict[str, Label] = {
    "age-sex": _("Análisis por sexo y edad"),
    "life-table": _("Tabla de mortalidad directa"),
    "child-mortality": _("Hijos sobrevivientes"),
    "death-distribution": _("Distribución de muertes"),
    "parity-increments": _("Incrementos de la paridez"),
    "registered-births-cohort": _("Registro y un censo"),
    "registered-births-intersurvey": _("Registro y dos censos"),
    "natural-fertility-duration": _("Fecundidad natural"),
    "pf-duration": _("P/F por duración"),
    "reverse-survival": _("Proyección retrospectiva"),
    "own-children": _("Hijos propios"),
    "child-mortality-duration": _("Hijos, por duración"),
    "child-mortality-intersurvey": _("Hijos, entre dos censos"),
    "child-mortality-cohort": _("Hijos, cohortes reales"),
    "widowhood-duration": _("Viudez por duración"),
    "survivorship-from-birth": _("Desde el nacimiento"),
    "adult-mortality-intersurvey": _("Parientes, entre dos censos"),
    "preston-coale": _("Preston y Coale"),
    "growth-balance": _("Equilibrio de Brass"),
    "intercensal-survival": _("Supervivencia intercensal"),
    "intercensal-projection": _("Proyección intercensal"),
    "intercensal-coverage": _("Cobertura relativa"),
    "intercensal-life-table": _("Preston y Bennett"),
    "intercensal-logit": _("Logito intercensal"),
    "mortara": "Mortara",
    "bocaz": "Bocaz",
    "stable-fit": _("Ajuste de una estable"),
    "stable-diagnosis": _("Diagnóstico con una estable"),
    "age-smoothing": _("Suavizamiento"),
    "age-standard": _("Distribución estándar"),
    "demeny-shorter": _("Demeny y Shorter"),
    "singulate-mean-age": _("Proporciones de solteros"),
    "el-badry": "El-Badry",
    "age-quality": _("Calidad de las edades"),
    "residual-migration": _("Residuo entre dos censos"),
    "two-census-coverage": _("Cobertura entre dos censos"),
    "child-mortality-un": _("Hijos, modelos de la ONU"),
    "orphanhood-regression": _("Orfandad, de Timæus"),
    "modern-life-table": _("Tabla log-cuadrática"),
    "relational-gompertz": _("Gompertz relacional"),
}
# What one would publish without any method, to judge the methods by.
_UNCORRECTED: dict[tuple[str, str], Label] = {
    ("pf-ratio", "total_fertility/reported"): _("Nacimientos, sin corregir"),
    ("age-sex", "misplaced/reported"): _("El censo, sin corregir"),
}


def short_name(prepared: Prepared) -> str:
    name = str(_NAMES.get(prepared.entry.id, prepared.entry.title))
    return name[0].upper() + name[1:]


def subject_of(measure: str) -> str:
    found = (key for key, (_title, measures) in SUBJECTS.items() if measure in measures)
    return next(found, list(SUBJECTS)[-1])


class Row(NamedTuple):
    """One estimate. The `main` ones make the table. `warnings` are the routine's codes."""

    prepared: Prepared
    estimate: Estimate
    main: bool
    warnings: Sequence[str] = ()

    @property
    def key(self) -> tuple[str, str, str]:
        return self.prepared.method, self.prepared.sex, self.estimate.key

    @property
    def is_uncorrected(self) -> bool:
        return (self.prepared.entry.id, self.estimate.key) in _UNCORRECTED

    @property
    def name(self) -> str:
        place = self.prepared.entry.id, self.estimate.key
        return str(_UNCORRECTED.get(place) or short_name(self.prepared))

    @property
    def is_helped(self) -> bool:
        """By a fact from outside its tables, other than the family."""
        return bool(set(self.prepared.facts) - {"family"}) and not self.is_uncorrected

    @property
    def place(self) -> tuple[int, str, bool, int]:
        measure = self.estimate.measure.key
        order = _MEASURES.index(measure) if measure in _MEASURES else len(_MEASURES)
        entry = ROUTINES.index(self.prepared.entry)
        return order, self.estimate.sex, not self.is_uncorrected, entry


def main_trials(trials: Iterable[Trial]) -> list[Trial]:
    """One for each routine, in the menus' order: its first variant, for both sexes or for women."""
    by_routine: dict[str, Trial] = {}
    for trial in trials:
        own = trial.prepared
        first = by_routine.setdefault(own.entry.id, trial).prepared
        if own.method == first.method and own.sex == "both":
            by_routine[own.entry.id] = trial
    return [by_routine[entry.id] for entry in ROUTINES if entry.id in by_routine]


def rows_of(trials: Sequence[Trial]) -> Iterator[Row]:
    """Of one population, not of many draws."""
    main = main_trials(trials)
    for trial in trials:
        codes = list(dict.fromkeys(own.code for own in trial.outcome.warnings()))
        for number, estimate in enumerate(trial.estimates.values()):
            row = Row(trial.prepared, estimate, trial in main and not number, codes)
            yield row._replace(main=True, warnings=()) if row.is_uncorrected else row
