"""Every routine's id, menu entry and extensions. A routine's code is loaded when it is used."""

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from pandem.language import Label, _

if TYPE_CHECKING:
    from pandem.routines import Routine


class Entry(NamedTuple):
    """`keys` lead to it from the main menu. Data files are written with the first extension."""

    id: str
    keys: str
    title: Label
    data_extensions: tuple[str, ...]
    listing_extension: str
    subject: str
    added: bool = False

    def load(self) -> "Routine":
        module = import_module(f"pandem.routines.{self.subject}.{self.id.replace('-', '_')}")
        routine: Routine = module.ROUTINE
        return routine


def _added(keys: str, id: str, letters: str, subject: str, title: Label) -> Entry:
    return Entry(id, keys, title, (f"{letters}D",), f"{letters}L", subject, added=True)


class Submenu(NamedTuple):
    """`entry` is its line in the menu above, and `title` its name in the header."""

    keys: str
    entry: Label
    title: Label
    heading: Label
    added: bool = False


class Tool(NamedTuple):
    """An entry of a submenu that is no routine: the `run` of a `module` of the screens.

    `id` is its key in the program's glossary.
    """

    id: str
    keys: str
    title: Label
    module: str
    added: bool = True


Item = Entry | Submenu | Tool

TOOLS = [Tool("evaluation", "58", _("Evaluación de un censo en un paso"), "evaluating")]
SUBMENUS = [
    Submenu(
        "1",
        _("Menú de Cálculos demográficos"),
        _("Cálculos demográficos"),
        _("Programas para Cálculos Demográficos"),
    ),
    Submenu(
        "2",
        _("Menú de Estimaciones indirectas"),
        _("Estimaciones indirectas"),
        _("Programas para estimaciones indirectas"),
    ),
    Submenu(
        "3", "Manual X", "Manual X", _("Los métodos del Manual X de las Naciones Unidas"), True
    ),
    Submenu("4", "PRODEM", "PRODEM", _("Proyecciones de población"), True),
    Submenu(
        "5",
        _("Métodos actuales"),
        _("Métodos actuales"),
        _("Métodos posteriores a 1986"),
        True,
    ),
    *(
        Submenu(keys, title, title, title, added=True)
        for keys, title in [
            ("31", _("Modelos demográficos")),
            ("32", _("Fecundidad")),
            ("33", _("Mortalidad en la niñez")),
            ("34", _("Mortalidad adulta")),
            ("35", _("Distribuciones por edad y dos censos")),
            ("36", _("Poblaciones estables")),
            ("37", _("Suavizamiento de las edades")),
            ("38", _("Anexos")),
            ("42", _("Áreas mayores")),
            ("43", _("Áreas intermedias")),
            ("45", _("Urbana rural")),
            ("46", _("Utilitarios")),
        ]
    ),
]

ENTRIES = [
    Entry(
        "age-sex",
        "11",
        _("Análisis de la población por sexo y edad"),
        ("AND",),
        "ANL",
        "population",
    ),
    Entry(
        "life-table", "12", _("Construcción de tablas de mortalidad"), ("TMD",), "TML", "mortality"
    ),
    Entry("pf-ratio", "21", "P/F", ("FAD",), "FAL", "fertility"),
    Entry("first-births", "22", "P(1+)/F(1)", ("FBD",), "FBL", "fertility"),
    Entry(
        "child-mortality", "23", _("Mortalidad infantil y juvenil"), ("MOD",), "MOL", "mortality"
    ),
    Entry("maternal-orphanhood", "24", _("Orfandad materna"), ("OMD",), "OML", "mortality"),
    Entry("paternal-orphanhood", "25", _("Orfandad paterna"), ("OPD",), "OPL", "mortality"),
    Entry("female-widowhood", "26", _("Viudez femenina"), ("VED", "VFD"), "VEL", "mortality"),
    Entry("male-widowhood", "27", _("Viudez masculina"), ("VMD",), "VML", "mortality"),
    Entry(
        "death-distribution",
        "28",
        _("Distribución de muertes por edad"),
        ("BRD",),
        "BRL",
        "mortality",
    ),
    _added("311", "model-life-table", "MT", "models", _("Tabla modelo de Coale y Demeny")),
    _added(
        "312", "logit-life-table", "LG", "models", _("Tabla de mortalidad por el sistema logito")
    ),
    _added(
        "313",
        "linked-life-table",
        "EL",
        "models",
        _("Tabla que enlaza la niñez con la edad adulta"),
    ),
    _added("314", "stable-population", "PE", "models", _("Población estable")),
    _added("315", "model-nuptiality", "NP", "models", _("Modelo de nupcialidad de Coale y McNeil")),
    _added("316", "model-fertility", "MF", "models", _("Modelos de fecundidad")),
    _added("321", "pf-intersurvey", "FI", "fertility", _("P/F entre dos censos")),
    _added(
        "322",
        "parity-increments",
        "IP",
        "fertility",
        _("Incrementos de la paridez entre dos censos"),
    ),
    _added(
        "323",
        "registered-births-cohort",
        "RC",
        "fertility",
        _("Registro de nacimientos frente a un censo"),
    ),
    _added(
        "324",
        "registered-births-intersurvey",
        "RI",
        "fertility",
        _("Registro de nacimientos entre dos censos"),
    ),
    _added(
        "325",
        "natural-fertility-duration",
        "FN",
        "fertility",
        _("Fecundidad natural por duración de la unión"),
    ),
    _added("326", "pf-duration", "FD", "fertility", _("P/F por duración de la unión")),
    _added(
        "327", "reverse-survival", "RV", "fertility", _("Natalidad por proyección retrospectiva")
    ),
    _added("328", "own-children", "HP", "fertility", _("Fecundidad por hijos propios")),
    _added(
        "331",
        "child-mortality-duration",
        "ND",
        "mortality",
        _("Mortalidad en la niñez por duración de la unión"),
    ),
    _added(
        "332",
        "child-mortality-intersurvey",
        "NI",
        "mortality",
        _("Mortalidad en la niñez entre dos censos"),
    ),
    _added(
        "333",
        "child-mortality-cohort",
        "NC",
        "mortality",
        _("Mortalidad en la niñez con cohortes reales"),
    ),
    _added("341", "widowhood-duration", "VD", "mortality", _("Viudez por duración de la unión")),
    _added(
        "342", "survivorship-from-birth", "SB", "mortality", _("Supervivencia desde el nacimiento")
    ),
    _added(
        "343",
        "adult-mortality-intersurvey",
        "AI",
        "mortality",
        _("Orfandad y viudez entre dos censos"),
    ),
    _added(
        "344", "preston-coale", "PR", "mortality", _("Registro de defunciones: Preston y Coale")
    ),
    _added(
        "345",
        "growth-balance",
        "EC",
        "mortality",
        _("Registro de defunciones: equilibrio de Brass"),
    ),
    _added("351", "intercensal-survival", "CS", "censuses", _("Supervivencia entre dos censos")),
    _added("352", "intercensal-projection", "CO", "censuses", _("Proyección de un censo al otro")),
    _added("353", "intercensal-coverage", "CB", "censuses", _("Cobertura relativa de dos censos")),
    _added(
        "354",
        "intercensal-life-table",
        "CT",
        "censuses",
        _("Tabla de mortalidad de Preston y Bennett"),
    ),
    _added(
        "355", "intercensal-logit", "CL", "censuses", _("Tabla de dos censos por el sistema logito")
    ),
    _added("356", "mortara", "MR", "censuses", _("Tabla de dos censos por el método de Mortara")),
    _added("357", "bocaz", "BZ", "censuses", _("Método de Bocaz")),
    _added("361", "stable-fit", "EA", "stable", _("Ajuste de una población estable")),
    _added("362", "stable-diagnosis", "ED", "stable", _("Diagnóstico con una población estable")),
    _added(
        "371", "age-smoothing", "SE", "smoothing", _("Suavizamiento de la distribución por edad")
    ),
    _added("372", "age-standard", "SP", "smoothing", _("Corrección con una distribución estándar")),
    _added("373", "demeny-shorter", "DS", "smoothing", _("Corrección de Demeny y Shorter")),
    _added("381", "singulate-mean-age", "SM", "annexes", _("Edad media al primer matrimonio")),
    _added("382", "el-badry", "EB", "annexes", _("Corrección de El-Badry")),
    _added("383", "mean-age-childbearing", "EF", "annexes", _("Edad media de la fecundidad")),
    _added("41", "projection-national", "PN", "projections", _("Nacional: componentes")),
    _added("421", "projection-major-area", "PA", "projections", _("Área mayor: componentes")),
    _added("422", "projection-cohort-ratios", "PC", "projections", _("Relación de cohortes")),
    _added(
        "423",
        "projection-growth-differential",
        "PD",
        "projections",
        _("Diferencial de crecimiento"),
    ),
    _added("44", "projection-minor-areas", "PM", "projections", _("Áreas menores")),
    _added("454", "projection-urban-rural", "PU", "projections", _("Proporciones urbanas")),
    _added("461", "sum-of-projections", "SU", "projections", _("Suma de proyecciones")),
    _added("462", "two-way-table", "TC", "projections", _("Tabla cuadrada")),
    _added(
        "463", "life-table-interpolation", "TI", "projections", _("Proyección de la mortalidad")
    ),
    _added("464", "sprague", "SG", "projections", _("Edades simples por Sprague")),
    _added("51", "age-quality", "CE", "today", _("Calidad de la declaración de la edad")),
    _added("52", "residual-migration", "MG", "today", _("Migración neta por residuo")),
    _added(
        "53",
        "two-census-coverage",
        "CD",
        "today",
        _("Cobertura de las defunciones entre dos censos"),
    ),
    _added(
        "54",
        "child-mortality-un",
        "NU",
        "today",
        _("Mortalidad en la niñez con los modelos de la ONU"),
    ),
    _added("55", "orphanhood-regression", "OR", "today", _("Orfandad por la regresión de Timæus")),
    _added("56", "modern-life-table", "LC", "today", _("Tabla modelo log-cuadrática")),
    _added("57", "relational-gompertz", "GR", "today", _("Fecundidad por el modelo de Gompertz")),
]

BY_ID = {entry.id: entry for entry in ENTRIES}
# PRODEM reached the methods for major areas from two other modules too.
_ALSO_UNDER = {"43": "42", "45": "42"}


def under(keys: str) -> dict[str, Item]:
    """What the menu reached by those keys offers, by the key that chooses it."""
    items: list[Item] = [*SUBMENUS, *ENTRIES, *TOOLS]
    menus = keys, _ALSO_UNDER.get(keys)
    offered = {item.keys[-1]: item for item in items if item.keys[:-1] in menus}
    return dict(sorted(offered.items()))
