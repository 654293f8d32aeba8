"""Sex as a table gives it: in its heads, or in a column."""

from collections.abc import Sequence

from pandem.importer.crosstab import Crosstab, Facet, Series
from pandem.importer.headings import is_sex_heading
from pandem.importer.remarks import Remarks
from pandem.importer.words import (
    BOTH,
    FEMALE,
    MALE,
    SEX_HEADS,
    fold,
    is_total,
    is_unknown,
    sex_in,
    sex_initials,
)
from pandem.language import Problem, _, quoted

NAMES = {MALE: _("Hombres"), FEMALE: _("Mujeres"), BOTH: _("Ambos sexos")}
_CODES = {"1": MALE, "2": FEMALE}
_CODES_FOR_UNKNOWN = ("9", "99")


def sex_facet(crosstab: Crosstab) -> Facet | None:
    """By its head or, in a column of words, by its labels."""
    numeric = {int(series.columns[0]) for series in crosstab.series}
    for facet in crosstab.facets:
        if fold(facet.head) in SEX_HEADS:
            return facet
    for facet in crosstab.facets:
        if facet.column not in numeric and len(facet.labels) <= 5:
            initials = sex_initials(set(map(fold, facet.labels)))
            others = [x for x in facet.labels if not is_sex_heading(x) and fold(x) not in initials]
            if len(others) < len(facet.labels) and all(map(_names_no_sex, others)):
                return facet
    return None


def _names_no_sex(label: str) -> bool:
    return not label or is_total(label) or is_unknown(label)


def sexes_of(facet: Facet, remarks: Remarks) -> dict[str, str]:
    """The sex that each label stands for. Rows of unknown sex are left out."""
    words = {label: fold(label) for label in facet.labels if label}
    known = sex_initials(set(words.values())) | {"f": FEMALE, "h": MALE}
    if set(_CODES) <= set(words.values()) <= {*_CODES, *_CODES_FOR_UNKNOWN, "total"}:
        known |= _CODES
        remarks.warn(
            "sex-codes", _("El sexo está en códigos: se tomó 1 por hombres y 2 por mujeres.")
        )
    sexes = {}
    for label, word in words.items():
        if sex := known.get(word) or sex_in(label) or (BOTH if is_total(label) else None):
            sexes[label] = sex
        elif is_unknown(label) or word in _CODES_FOR_UNKNOWN:
            message = _(
                "Se dejaron fuera las filas de sexo ignorado, {label}.", label=quoted(label)
            )
            remarks.warn("unknown-sex", message)
        else:
            message = _("En la columna {head}, {label} no es un sexo: escriba Hombres o Mujeres.")
            raise Problem("not-a-sex", message.fill(head=quoted(facet.name), label=quoted(label)))
    return sexes


def sexes_in_heads(series: Sequence[Series]) -> list[str | None]:
    """That of each series' lowest head that names one, by a word or by its initial."""
    words = [[set(fold(level).split()) for level in one.levels] for one in series]
    initials = sex_initials({word for levels in words for level in levels for word in level})

    def sex_of(level: str) -> str | None:
        by_initial = {initials[word] for word in fold(level).split() if word in initials}
        return sex_in(level) or (by_initial.pop() if len(by_initial) == 1 else None)

    return [next(filter(None, map(sex_of, one.levels[::-1])), None) for one in series]


def chosen_sex(text: str) -> str | None:
    """As a user would type it."""
    return sex_in(text) or (BOTH if is_total(text) else None)
