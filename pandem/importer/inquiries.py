"""The same column for each of several censuses, told apart by a year or a number in its head."""

import re
from collections.abc import Callable, Sequence

from pandem.forms import Figure
from pandem.importer.candidates import POPULATION, Candidate
from pandem.importer.crosstab import Series
from pandem.importer.remarks import some_of
from pandem.importer.words import fold
from pandem.language import Label, Problem, _
from pandem.language.dates import day_of

_INQUIRY = r"(?:censo|census|encuesta|survey|pesquisa)"
_MARK = re.compile(
    rf"\b(?:(?:{_INQUIRY} )?(?:de |del |en |in |em )?(?P<year>(?:18|19|20)\d\d)(?: {_INQUIRY})?"
    rf"|{_INQUIRY} (?P<number>\d)|(?P<word>prim\w+|first|segund[oa]|second) {_INQUIRY})\b"
)
_DAY = re.compile(r"\d+[-/]\d+[-/]\d+( 00:00:00)?")
INQUIRY_HEAD = re.compile(
    rf"({_INQUIRY}|ano|anio|year|fecha|date)( (del?|of|la|censal|{_INQUIRY}))*"
)


def by_inquiry(
    series: Sequence[Series],
    figures: Sequence[Figure],
    match: Callable[[Sequence[Series], Sequence[Figure]], list[Candidate]],
) -> list[Candidate]:
    """`match` finds columns by their names, and is given the heads without their marks."""
    own = {figure.inquiry: figure for figure in figures if figure.inquiry}
    bases = {base.key: base for base, _number in own}
    marked = {id(bare): (bare, mark, one) for one in series for bare, mark in _unmarked(one, bases)}
    found = match([bare for bare, _mark, _one in marked.values()], list(bases.values()))
    in_pairs = {key for key, base in bases.items() if (base, 3) not in own}

    def number(candidate: Candidate) -> int:
        mark, is_pair = marked[id(candidate.series)][1], candidate.key in in_pairs
        alike = (c for c in found if c.key in (in_pairs if is_pair else [candidate.key]))
        years = sorted({marked[id(c.series)][1] for c in alike})
        # Of more years than the routine has columns, the first need not be the right ones.
        fit = len(years) == 2 if is_pair else (bases[candidate.key], len(years)) in own
        return mark if mark < 10 else 1 + years.index(mark) if fit else 0

    return [
        candidate._replace(series=marked[id(candidate.series)][2], key=figure.key)
        for candidate in found
        if (figure := own.get((bases[candidate.key], number(candidate))))
    ]


def inquiry_marks(words: str) -> set[int]:
    """The years, or the numbers, of the censuses that those words name."""
    return {
        int(found["year"] or found["number"] or 1 + (found["word"][0] == "s"))
        for found in _MARK.finditer(words)
    }


def marks_of(series: Series) -> set[int]:
    """A span of years above its own is that of the whole table."""
    by_level = [marks for level in series.levels if (marks := inquiry_marks(_words(level)))]
    return {
        mark for marks in by_level if len(marks) == 1 or marks is by_level[-1] for mark in marks
    }


def _words(head: str) -> str:
    """With a day as its year, and a year parted from the word that it is joined to."""
    head = _DAY.sub(lambda found: str(day.year) if (day := day_of(found[0])) else found[0], head)
    return re.sub(r"(?<=[a-z])(?=(18|19|20)\d\d\b)", " ", fold(head))


def without_inquiry(text: str) -> str:
    """As it is written, less such words as «censo 2»."""
    named = rf"(?i)((prim\w+|first|segund[oa]|second) )?\b{_INQUIRY}([ _]\d|( del?)?$|\b)"
    return " ".join(re.sub(named, "", text).split()).strip(" ,:;-_()")


def not_two_censuses(years: Sequence[str], how: Label) -> Problem:
    message = _("Hacen falta dos censos, y la tabla tiene {years}. Si sobran, elija dos con {how}.")
    return Problem("wrong-rows", message.fill(years=some_of(years), how=how))


def _unmarked(series: Series, bases: dict[str, Figure]) -> list[tuple[Series, int]]:
    """Nothing, unless its head has exactly one mark."""
    marks = marks_of(series)
    levels = tuple(filter(None, (_MARK.sub("", _words(level)).strip() for level in series.levels)))
    if not levels and POPULATION in bases:
        levels = ("poblacion",)
    return [(series._replace(levels=levels), marks.pop())] if len(marks) == 1 else []
