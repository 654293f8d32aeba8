"""What the label of a row or a column says of its ages."""

import datetime
import math
import re
from functools import lru_cache
from typing import Literal, NamedTuple

from pandem.forms.ages import OLDEST
from pandem.importer.sheet import Cell, text_of
from pandem.importer.words import fold, is_total, is_unknown, simplify


class AgeLabel(NamedTuple):
    """Exact ages from `start` to `end`.

    A `number` is one age, or the start of a group: the other labels tell which. `above` is an
    open group that may or may not include its number. `months` is a part of the first year, and
    `aside` a row that counts nobody, such as a median. `worded` tells it from a bare figure.
    """

    kind: Literal["number", "span", "above", "months", "total", "unknown", "aside"]
    start: float = 0
    end: float = 0
    worded: bool = True

    @property
    def is_age(self) -> bool:
        return self.kind in ("number", "span", "above")


TOTAL, UNKNOWN = AgeLabel("total"), AgeLabel("unknown")
# That of a row with figures and no age, such as one that bears a country's name.
PRESUMED_TOTAL = TOTAL._replace(worded=False)

# The odd letters allow for «años» and «más» saved in another code page.
_YEARS = r"a(?:n|ni|nn|a?[^\w\s]{1,2})?os?|years?|yrs?|ans"
_MORE = r"m(?:a|a?[^\w]{1,2})?s|mais|more|over|older|above|up|plus|mayor(?:es)?|adelante"
_FILLER = (
    rf"{_YEARS}|de|del|los|edad(?:es)?|idades?|age[ds]?|old|of|cumplidos|completos|grupos?|from"
    r"|entre|between|desde|(?:sub)?total|than|que|en"
)
_AND = r"y|o|e|ou|and|or|et|&"
_TO = r"-|--|a|al|to|ate|hasta|\.\.|/|y|e|and"
_UNDER = r"menor(?:es)?|menos|under|less|below|<"
_AGE_WORD = re.compile(
    rf"\d{{1,3}}|{_FILLER}|{_MORE}|{_AND}|{_TO}|{_UNDER}|ymas|[-+<>=\u2265\[\](),]+"
)
_MONTHS = "ene|jan feb|fev mar abr|apr may|mai jun jul ago|aug sep|set oct|out nov dic|de[cz]"
_SHORTER_THAN_A_YEAR = re.compile(r"\b(mes(es)?|dias?|semanas?|horas?|months?|days?|weeks?)\b")
_ASIDE = re.compile(
    r"median|\bmedia\b|\bmean\b|promedio|average|indice|razon|relacion|ratio|porcent|percent|%"
    r"|^(nsa|no aplica|nao se aplica|not applicable|sub ?total)$"
)
_CODES_FOR_UNKNOWN = (888, 998, 999)
_SERIAL_DATES = (36526, 73050)  # the years 2000 to 2099, as a spreadsheet counts days


@lru_cache(maxsize=4096)
def read_age(cell: Cell) -> AgeLabel | None:
    if isinstance(cell, datetime.date):
        return _undo_date((cell.month, cell.day), (cell.month, cell.year % 100))
    text = simplify(text_of(cell))
    if re.fullmatch(r"\d{1,9}([.,]0+)?", text) and not re.fullmatch(r"[1-9]\d*[.,]000", text):
        return _bare(int(re.split("[.,]", text)[0]))
    if re.fullmatch(r"\d(\.\d+)?e\+?0?[012]", text) and float(text) % 1 == 0:
        return _bare(int(float(text)))
    if re.search(r"\d", text) or re.search(r"\b(un|um|uno|one)\b", text):
        return _worded(text) or _date_as_text(text) or _other(text)
    return _other(text)


def _bare(number: int) -> AgeLabel | None:
    if _SERIAL_DATES[0] <= number <= _SERIAL_DATES[1]:
        dated = read_age(datetime.date(1899, 12, 30) + datetime.timedelta(number))
        return dated and dated._replace(worded=False)
    if number in _CODES_FOR_UNKNOWN:
        return UNKNOWN._replace(worded=False)
    return AgeLabel("number", number, number + 1, worded=False) if number <= OLDEST else None


def _other(text: str) -> AgeLabel | None:
    if _ASIDE.search(fold(text)):
        return AgeLabel("aside")
    if is_unknown(text):
        return UNKNOWN
    return TOTAL if is_total(text) else None


def _worded(text: str) -> AgeLabel | None:
    if _SHORTER_THAN_A_YEAR.search(text) and len(text) < 30:
        whole_year = re.search(r"\b0\D+11 m|\D 12 m", text)
        return AgeLabel("span", 0, 1) if whole_year else AgeLabel("months")
    text = re.sub(r"\b(un|um|uno|one)\b", "1", text.replace("_", " ").strip("'.: "))
    text = re.sub(r"(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)", " ", text).replace("ymas", "y mas")
    text = " ".join(re.sub(rf"\b({_FILLER})\b", " ", text).split())
    numbers = [int(number) for number in re.findall(r"\d+", text[:40])]
    if not 1 <= len(numbers) <= 2 or max(numbers) > OLDEST:
        return None
    first, last = numbers[0], numbers[-1]
    shapes = [
        (r"\d+", AgeLabel("number", first, first + 1)),
        (rf"\d+ ?({_TO}) ?({_UNDER}) ?\d+|\[\d+ ?[-,;] ?\d+[)\[]", AgeLabel("span", first, last)),
        (rf"[\[(]?\d+( ?({_TO}|,(?=\d+\])) ?| )\d+[\])]?", AgeLabel("span", first, last + 1)),
        (
            rf"\d+ ?({_AND}|-|a)? ?(\+|{_MORE}|w)|(>=|\u2265|\+) ?\d+",
            AgeLabel("span", first, math.inf),
        ),
        (rf"(>|{_MORE}) ?\d+", AgeLabel("above", first, math.inf)),
        (rf"({_UNDER}) ?\d+|- ?1", AgeLabel("span", 0, first)),
        (r"(hasta|ate|up to|<=) ?\d+", AgeLabel("span", 0, first + 1)),
    ]
    found = (label for shape, label in shapes if re.fullmatch(shape, text))
    return next((label for label in found if label.start < label.end), None)


def _date_as_text(text: str) -> AgeLabel | None:
    """Such as 05-sep, Oct-14 or 9/5/2024."""
    text = re.sub(r"[ t]00:00(:00)?$", "", text)
    for number, names in enumerate(_MONTHS.split(), 1):
        text = re.sub(rf"\b({names})[a-z]*\.?", str(number), text)
    if not re.fullmatch(r"\d{1,4}([-/. ]\d{1,4}){1,2}", text):
        return None
    a, b, *rest = (int(part) % 100 for part in re.findall(r"\d+", text))
    return _undo_date((a, b), *((pair, c) for c in rest for pair in (a, b)))


def _undo_date(*pairs: tuple[int, int]) -> AgeLabel | None:
    """The group that a spreadsheet took for a date: 1-4, 5-9 and 10-14 are the ones it can."""
    for pair in pairs:
        first, last = sorted(pair)
        if (first, last) in ((1, 4), (5, 9), (10, 14), (12, 14)):
            return AgeLabel("span", first, last + 1)
    return None


def split_age(cell: Cell) -> tuple[AgeLabel | None, str]:
    """The age within a head such as `Hombres 0-4` or `P_0A4_F`, and the rest of its words."""
    if (whole := read_age(cell)) and whole.is_age:
        return whole, ""
    words = re.findall(r"\d+|[^\W\d_]+|[^\w\s]+", simplify(text_of(cell)))
    numbers = [n for n, word in enumerate(words) if re.fullmatch(r"\d{1,3}", word)]
    if numbers and len(words) < 20:
        start, end = numbers[0], numbers[-1] + 1
        while start and _AGE_WORD.fullmatch(words[start - 1]):
            start -= 1
        while end < len(words) and _AGE_WORD.fullmatch(words[end]):
            end += 1
        # The longest reading first; its ends may be a dash or an «e» that belongs to the rest.
        for left in range(start, numbers[0] + 1):
            for right in range(end, numbers[-1], -1):
                phrase = " ".join(words[left:right])
                if phrase != "- 1" and (label := _worded(phrase)):
                    return label, " ".join(words[:left] + words[right:])
    return None, text_of(cell)
