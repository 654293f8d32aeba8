"""Which of a routine's columns each series of a table could be, going by its head."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from pandem.forms import Count, Figure
from pandem.importer.age_labels import split_age
from pandem.importer.column_names import is_derived, keys_named_by, names_measure
from pandem.importer.crosstab import Series
from pandem.importer.sexes import sexes_in_heads
from pandem.importer.words import BOTH, FEMALE, MALE, fold, is_label, is_total, without_sex
from pandem.language import wordings

BY_KEY, BY_NAME, BY_LOOSE_NAME, BY_DEFAULT = range(4)
WOMEN, POPULATION = "women", "population"

_ANY_FIGURE = {"value", "valor", "casos", "cases", "frecuencia", "freq", "count", "cantidad", "n"}
_SAYS_NOTHING = re.compile(
    r"totale?s?|del?|por|y|numero|sexo?|poblacion|populacao|population|residente|[hmvft]"
)
_NOT_A_COUNT = re.compile(r"\b(ano|anio|year|cod\w*|clave|cve|id|fecha|date|edad|age|idade)\b")
_SHARE = re.compile(r"\b(shares?|participacion)\b")
_NO_COUNT = (None, (), ("mx",))
_SURVIVORS_OR_YEARS_LIVED = re.compile(r"[n\d]?[ _]?([lL])[ _]?\(?x(, ?[n\d])?\)?")


class Candidate(NamedTuple):
    """`rank` is how sure the match is, the surest first."""

    series: Series
    key: str
    rank: int
    sex: str | None = None

    @property
    def qualifiers(self) -> frozenset[str]:
        """The words that may narrow it down, such as `urbana` or a year."""
        words = set(without_sex(self.series.head).split()) - _ANY_FIGURE
        return frozenset(word for word in words if not _SAYS_NOTHING.fullmatch(word))


def sex_columns(keys: Collection[str]) -> dict[str, str]:
    """The key of each sex's column, in a table whose columns are the sexes."""
    if {"males", "females"} <= {*keys}:
        return {MALE: "males", FEMALE: "females", BOTH: POPULATION}
    return {sex: sex for sex in (MALE, FEMALE, BOTH)} if {MALE, BOTH} & {*keys} else {}


def by_sex(
    series: Sequence[Series], sexes: Mapping[str, str], own: Mapping[str, str], *, counts: bool
) -> list[Candidate]:
    """For a table whose `own` columns are the sexes: of a population, if they are `counts`."""
    found, nameless = [], []
    for one, in_head in zip(series, sexes_in_heads(series), strict=True):
        keys = _keys_of([without_sex(level) for level in one.levels])
        if counts and (keys not in (None, (POPULATION,)) or _SHARE.search(fold(one.head))):
            continue
        last = fold("".join(one.levels[-1:]))
        sex = (sexes[one.sex] if one.sex else in_head) or BOTH
        if in_head or keys or is_total(last) or last in _ANY_FIGURE:
            found.append(Candidate(one, own[sex], BY_KEY if last == own[sex] else BY_NAME, sex))
        elif len(one.columns) > 1 or not _NOT_A_COUNT.search(last) or re.search(r"\d{4}", last):
            nameless.append(Candidate(one, own[sex], BY_DEFAULT, sex))
    return found or nameless


def by_measure(
    series: Sequence[Series], sexes: Mapping[str, str], figures: Sequence[Figure]
) -> list[Candidate]:
    """For a long table, whose keys may end in a sex: `life_expectancy_male`."""
    found = []
    for one, in_head in zip(series, sexes_in_heads(series), strict=True):
        sex = (sexes[one.sex] if one.sex else in_head) or BOTH
        heads = {without_sex(" ".join(one.levels[n:])) for n in range(len(one.levels))} - {""}
        for figure in figures:
            measure, own_sex = _measure_and_sex(figure.key)
            names = {fold(measure), *map(without_sex, wordings(figure.label))}
            is_named = heads & names or any(names_measure(head, measure) for head in heads)
            if is_named and sex == own_sex:
                found.append(Candidate(one, figure.key, BY_NAME))
    return found


def _measure_and_sex(key: str) -> tuple[str, str]:
    measure, _bar, sex = key.rpartition("_")
    return (measure, sex) if measure and sex in (MALE, FEMALE) else (key, BOTH)


def is_of_one_sex(key: str) -> bool:
    return _measure_and_sex(key)[1] != BOTH


def by_default(series: Sequence[Series], figures: Sequence[Figure]) -> list[Candidate]:
    """The one column of figures, for a table that takes one, unless it is named as a count."""
    if len(series) != 1 or len(figures) != 1 or _keys_of(series[0].levels) not in _NO_COUNT:
        return []
    return [Candidate(series[0], figures[0].key, BY_DEFAULT)]


def by_name(
    series: Sequence[Series], sexes: Mapping[str, str], figures: Sequence[Figure]
) -> list[Candidate]:
    in_heads = sexes_in_heads(series)
    with_men = {one.levels[:-1] for one, sex in zip(series, in_heads, strict=True) if sex == MALE}
    found = [
        Candidate(one, key, rank, sexes[one.sex] if one.sex else in_head)
        for one, in_head in zip(series, in_heads, strict=True)
        for key, rank in _matches(one, in_head, one.levels[:-1] in with_men, figures)
    ]
    # A loose name, such as «Nacidos vivos», is its second meaning only if the first is taken.
    named = {candidate.key for candidate in found if candidate.rank <= BY_NAME}
    first = {id(c.series): c.key for c in found if c.rank == BY_LOOSE_NAME}
    return [c for c in found if c.rank < BY_DEFAULT or first.get(id(c.series), "") in {*named, ""}]


def _matches(
    series: Series, sex: str | None, beside_men: bool, figures: Sequence[Figure]
) -> Iterator[tuple[str, int]]:
    last, labels = fold("".join(series.levels[-1:])), {each.key: each.label for each in figures}
    written = unicodedata.normalize("NFKC", "".join(series.levels[-1:]))
    if written in labels:
        yield written, BY_KEY
        return
    if (symbol := _SURVIVORS_OR_YEARS_LIVED.fullmatch(written)) and labels.keys() & {"lx", "Lx"}:
        yield from ((key, BY_NAME) for key in labels if key == f"{symbol[1]}x")
        return
    if exact := [key for key in labels if fold(key) == last]:
        yield from ((key, BY_KEY if len(exact) == 1 else BY_NAME) for key in exact)
        return
    keys = _keys_of(series.levels)
    labelled = [key for key, label in labels.items() if is_label(last, label)]
    own = labelled or [figure.key for figure in figures if _is_called(series, figure)]
    if own and not (labelled and keys and labelled[0] in keys):
        yield from ((key, BY_NAME) for key in own)
        return
    only_women = without_sex(last) in ("", "total", "total de") and last not in ("", "total")
    counts_people = keys in (None, (POPULATION,)) or (only_women and not beside_men)
    if counts_people and sex == FEMALE and WOMEN in labels:
        yield WOMEN, BY_NAME
    elif keys is None:
        if sex and POPULATION in labels and not without_sex(last):
            yield POPULATION, BY_LOOSE_NAME
    else:
        ranks = [BY_NAME] if len(keys) == 1 else [BY_LOOSE_NAME, BY_DEFAULT]
        yield from ((key, rank) for key, rank in zip(keys, ranks, strict=False) if key in labels)


def _is_called(series: Series, figure: Figure) -> bool:
    """By the names that the column itself declares."""
    if figure.ages:
        spans = (split_age(level)[0] for level in series.levels)
        start, end = figure.ages
        return any(
            age and age.start == start and (age.end == end or age.kind == "number") for age in spans
        )
    if isinstance(figure, Count) and is_derived(series.head):
        return False
    return bool(figure.heads and not figure.inquiry and re.search(figure.heads, fold(series.head)))


def _keys_of(levels: Sequence[str]) -> tuple[str, ...] | None:
    """By the lowest head, or with as many of those above it as it takes to say something."""
    heads = (" ".join(levels[start:]) for start in reversed(range(len(levels))))
    return next((keys for head in heads if (keys := keys_named_by(head)) is not None), None)
