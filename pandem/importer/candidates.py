"""Which of a routine's columns each series of a table could be, going by its head."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from pandem.forms import Count, Figure
from pandem.importer.age_labels import split_age
from pandem.importer.column_names import is_derived, keys_named_by
from pandem.importer.crosstab import Series
from pandem.importer.sexes import sexes_in_heads
from pandem.importer.words import BOTH, FEMALE, MALE, fold, is_label, is_total, without_sex

BY_KEY, BY_NAME, BY_LOOSE_NAME, BY_DEFAULT = range(4)
WOMEN, POPULATION = "women", "population"

_ANY_FIGURE = {"value", "valor", "casos", "cases", "frecuencia", "freq", "count", "cantidad", "n"}
_SAYS_NOTHING = re.compile(
    r"totale?s?|del?|por|y|numero|sexo?|poblacion|populacao|population|residente|[hmvft]"
)
_NOT_A_COUNT = re.compile(r"\b(ano|anio|year|cod\w*|clave|cve|id|fecha|date|edad|age|idade)\b")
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


def by_sex(series: Sequence[Series], sexes: Mapping[str, str]) -> list[Candidate]:
    """For a routine whose columns are the sexes of a population."""
    found, nameless = [], []
    for one, in_head in zip(series, sexes_in_heads(series), strict=True):
        keys = _keys_of([without_sex(level) for level in one.levels])
        if keys not in (None, (POPULATION,)):
            continue
        last = fold("".join(one.levels[-1:]))
        sex = sexes[one.sex] if one.sex else in_head
        if in_head or keys or is_total(last) or last in _ANY_FIGURE:
            found.append(Candidate(one, sex or BOTH, BY_KEY if last == sex else BY_NAME))
        elif len(one.columns) > 1 or not _NOT_A_COUNT.search(last) or re.search(r"\d{4}", last):
            nameless.append(Candidate(one, sex or BOTH, BY_DEFAULT))
    return found or nameless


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
