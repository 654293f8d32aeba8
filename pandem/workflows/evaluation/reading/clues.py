"""What a sheet's name, title, heads and labels say of it, beyond what the importer reads."""

import math
import re
from collections.abc import Sequence

import numpy as np

from pandem.forms.tabulations import Sex
from pandem.importer.column_names import is_derived, keys_named_by
from pandem.importer.crosstab import Crosstab, Facet, Series
from pandem.importer.sexes import sex_facet
from pandem.importer.words import AGE_HEAD, fold, is_total, sex_in, without_sex
from pandem.language import Problem, _, plain, quoted
from pandem.language.dates import parse_date
from pandem.workflows.evaluation.reading.counted import (
    BIRTHS,
    DEATHS,
    OF_WOMEN,
    PERSONS,
    SEXES,
    When,
    year_told_by,
    years_in,
)

_WHEN_HEAD = re.compile(r"^(ano|anio|year|censo|census|fecha|date|survey date|census date)\b")
_ORDER = re.compile(r"\b(?:population|poblacion|censo|census) ([12])\b")
_OF_A_REGISTER = re.compile(r"regist|inscri|vital")
_LAST_YEAR = re.compile(r"ultim|\b(last|past|previous|12|doce|twelve)\b|anterior|^(hnv)?ua$")
_DEATH_WORD = re.compile(
    r"defunc|obito|deaths?(?![a-z])|muertes|mortes|decesos|fallecid|^def(?![a-z])"
)
_BIRTH_WORD = re.compile(r"nacimientos|nascimentos|nas?cidos vivos|births|^nac(?![a-z])")
_OF_CHILDREN = re.compile(r"hij[oa]s|filh[oa]s|children")
_OF_ONE_SEX = re.compile(
    r"\b(hijas|filhas|daughters|sons)\b|\b(hijos|filhos).* (hombres|varones|homens)$"
)
_OF_EITHER_SEX = re.compile(
    r"\b(hijos|filhos) (e|y|o|ou) |\b(e|y|o|ou) (hijos|filhos)\b|sons (and|or) d"
)
# Such a line dates the file, and not the census.
_OF_THE_FILE = re.compile(
    r"\b(gener(ad|at)|gerad|export|descarg|download|consult|extra[ci]|updated|actualiz|atualiz"
    r"|crea[dt]|elabor|proces|impres|printed|publi[cs]|retrieved|copyright)|^(fecha|date|data) \d"
)
_SAYS_NOTHING = re.compile(
    r"\b(\d+|totale?s?|sexos?|sex|genero|del?|por|y|numero|anos?|years?|censo|census|[hmvftn]"
    r"|value|valor|casos|cases|frecuencia|count|cantidad)\b"
)
_MOST_TITLE_LINES, _MOST_KINDS_OF_FIGURE = 12, 40
_YOUNGEST_MOTHER = 10


class Clues:
    """`sheet` is its name, if the `file` has others. `dates` is its column of years or dates."""

    def __init__(self, crosstab: Crosstab, file: str, sheet: str) -> None:
        self._crosstab = crosstab
        self.title = _title(crosstab)
        self.dates = next((f for f in crosstab.facets if _WHEN_HEAD.search(fold(f.head))), None)
        self._about = [fold(text) for text in (sheet, self.title, file.rpartition(".")[0] or file)]
        lines = (line for line in self.title.split(" / ") if not _OF_THE_FILE.search(fold(line)))
        places = {_("el nombre del archivo"): file, _("el título"): " ".join(lines)}
        self._places = {_("el nombre de la hoja"): sheet} if years_in(sheet) else places

    def when(self, topic: str, series: Series, beside: Sequence[Series], label: str | None) -> When:
        """By the `label` of its rows, its own head, the sheet's names, or the heads `beside` it."""
        if self.dates and label is not None:
            return _date_in(label, self.dates)
        if own := years_in(series.head):
            return year_told_by({_("el encabezado"): " ".join(map(str, own))})
        if order := order_in(series):
            return When(order=order)
        # Deaths whose title has two years may be those of a whole period.
        told = year_told_by(self._places, alone=topic == DEATHS)
        if told.year or told.told_by:
            return told
        return year_told_by({_("el encabezado"): " ".join(one.head for one in beside)})

    @property
    def sex(self) -> Sex:
        named = next(filter(None, map(sex_in, self._about)), None)
        return next((sex for sex in SEXES if sex == named), "both")

    @property
    def topic(self) -> str | None:
        """That of heads which say only a sex, a year or `Total`."""
        heads = (without_sex(one.head) for one in self._crosstab.series)
        if any(keys_named_by(head) == ("population",) for head in heads):
            return PERSONS
        for words in self._about:
            if _OF_CHILDREN.search(words):
                return None
            if _DEATH_WORD.search(words) or _BIRTH_WORD.search(words):
                return DEATHS if _DEATH_WORD.search(words) else BIRTHS
            if keys_named_by(words) == ("population",):
                break
        return PERSONS

    @property
    def tell_of_rates(self) -> bool:
        return any(map(is_derived, self._about))

    def births_source(self, head: str = "") -> str:
        for words in fold(head), *self._about:
            if _OF_A_REGISTER.search(words) or _LAST_YEAR.search(words):
                return "registers" if _OF_A_REGISTER.search(words) else "census"
        return ""


def _title(crosstab: Crosstab) -> str:
    """Every line above the table, since any of them may say what it counts or its year."""
    top = range(min(int(crosstab.rows[0]), _MOST_TITLE_LINES))
    own = {level for one in crosstab.series for level in one.levels}
    own |= {label for facet in crosstab.facets if facet.column is None for label in facet.labels}
    rows = (list(filter(None, crosstab.sheet.texts(row))) for row in top)
    return plain(" / ".join(cells[0] for cells in rows if len(cells) == 1 and cells[0] not in own))


def _date_in(label: str, facet: Facet) -> When:
    told_by = _("la columna {head}", head=quoted(facet.name))
    try:
        date = parse_date(label)
    except Problem:
        date = math.nan
    if years_in(f"{date:.0f}") and (date % 1 or not label.isdecimal()) and label[-2:] != ".0":
        return When.on(date, told_by)
    return When(order=int(label)) if label in ("1", "2") else year_told_by({told_by: label})


def order_in(series: Series) -> int | None:
    found = _ORDER.search(fold(series.head))
    return int(found[1]) if found else None


def says_more(series: Series) -> bool:
    """Than a sex, a year, a total or a population: «Migrantes» may be of only some people."""
    words = without_sex(series.head)
    return keys_named_by(words) != ("population",) and bool(_SAYS_NOTHING.sub("", words).strip())


def is_of_one_sex(children: Series) -> bool:
    words = fold(children.levels[-1])
    return bool(_OF_ONE_SEX.search(words) and not _OF_EITHER_SEX.search(words))


def is_of_no_mother(crosstab: Crosstab, series: Series) -> bool:
    """Such as «Fecha de nacimiento» or «Nacidos en el país»: small children have figures in it."""
    if not set(keys_named_by(series.head) or ()) & OF_WOMEN.keys():
        return False
    small = [age.is_age and 0 < age.start < _YOUNGEST_MOTHER for age in crosstab.ages]
    figures = crosstab.readings.point[crosstab.codes_of(series)]
    return bool(((figures > 0) & np.array(small)[crosstab.ages_of(series)]).any())


def names_figures(crosstab: Crosstab, facet: Facet) -> bool:
    """As a column of «Mujeres», «Hijos»... does, and not one of areas with a «Nacimiento»."""
    if not crosstab.has_labels(facet) or len(facet.labels) > _MOST_KINDS_OF_FIGURE:
        return False
    return 2 * sum(bool(keys_named_by(label)) for label in facet.labels) >= len(facet.labels)


def may_name_areas(crosstab: Crosstab, facet: Facet) -> bool:
    head = fold(facet.head)
    is_another = _WHEN_HEAD.search(head) or AGE_HEAD.search(head) or keys_named_by(head) is not None
    is_of_figures = sex_in(head) or is_total(head) or years_in(head)
    if (
        is_another
        or is_of_figures
        or facet is sex_facet(crosstab)
        or not crosstab.has_labels(facet)
    ):
        return False
    return len(facet.labels) > 1 and not names_figures(crosstab, facet)
