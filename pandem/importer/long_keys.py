"""How tables head and write the keys of a long table: areas, years or periods, and censuses."""

import re
from collections.abc import Sequence

from pandem.forms import Key
from pandem.importer.inquiries import inquiry_marks
from pandem.importer.words import fold, is_label, is_total, simplify
from pandem.language import _, wordings

AREA, YEAR, CENSUS = "area", "year", "census"
SAMPLE_AREA = _("Área de muestra")

_PLACE = (
    r"(sub)?(areas?|regi(on|ones|ons|ao|oes)|zonas?|zones?)|(micro|meso)rregiao|municip\w*|mun|mpio"
    r"|departament\w*|departments?|dept?o|dpto|provinci\w*|provinces?|prov|comunas?|communes?"
    r"|cant[oa]n(es)?|distritos?|districts?|estados?|states?|entidad(es)?|ent|uf|federa\w+"
    r"|parroquias?|parish|partidos?|corregimientos?|localidad(es?)?|locality|location|count(r?y)"
    r"|pais(es)?|ciudad|cidade|city|town|lugar|place|dam|dame|ubigeo|divipola|geo\w*|territori\w*"
    r"|ambito|dominio|jurisdiccion|division|unidade?|nombre|nome|nom|name|codigo|code|cod|clave|cve"
)
_ABOUT_A_PLACE = r"de|del|d[oa]|la|el|of|y|e|o|or|and|id|ibge|mayor|menor|administrativa|residencia"
_AREA_HEAD = re.compile(rf"(?=.*\b({_PLACE})\b)(({_PLACE}|{_ABOUT_A_PLACE})( |$))+")
_YEAR_WORDS = r"anos?|anios?|years?|periodos?|periods?|quinquenios?|fecha|date|data|time"
_CENSUS_WORDS = r"censos?|census(es)?|censal|censitario"
_ABOUT_A_YEAR = r"de|del|d[oa]|la|of|y|o|or|inicial|inicio|limite|limit|proyeccion|referencia"
_YEAR_HEAD = re.compile(
    rf"({_YEAR_WORDS}|{_CENSUS_WORDS})( ({_YEAR_WORDS}|{_CENSUS_WORDS}|{_ABOUT_A_YEAR}))*"
)
_PERIOD = re.compile(
    r"(?<![\d.,])(?P<year>(?:1[. ,]?[5-9]|2[. ,]?[0-4])\d\d(?:[.,]\d+)?)"
    r"(?: ?(?:[-/_\u2010-\u2015]|a|al|to) ?(?P<end>\d{4}|\d\d))?(?!\d)"
)
_RESIDENCE = re.compile(r"((area|zona) )?(urban[oa]?s?|rural(es)?|cabecera|resto)")
# 1980-1985 and 1980-1984 are the same five years.
_LENGTHS = (4, 5)


def is_head_of(key: Key, text: str) -> bool:
    return is_own_head(key, text) or is_usual_head(key.key, text)


def is_own_head(key: Key, text: str) -> bool:
    words = fold(text)
    declared = key.heads and re.search(key.heads, words)
    return bool(words == key.key or is_label(text, key.label) or declared)


def is_usual_head(kind: str, text: str) -> bool:
    return bool((_AREA_HEAD if kind == AREA else _YEAR_HEAD).fullmatch(fold(text)))


def read_year(text: str) -> float | None:
    """A period is named by its first year. None if it is of any length but five years."""
    words = re.sub(rf"^({_YEAR_WORDS})\b ?", "", simplify(text))
    if re.fullmatch(r"[12]\.\d+e\+?0?3", words):
        return float(words)
    if not (found := _PERIOD.fullmatch(words)):
        return None
    year = float(re.sub(r"^(\d)[. ,]", r"\1", found["year"]).replace(",", "."))
    end = found["end"]
    return year if not end or (int(end) - year) % 10 ** len(end) in _LENGTHS else None


def split_year(text: str) -> tuple[str, str]:
    """The one year or period within a head, if there is just one, and the rest of its words."""
    found = list(_PERIOD.finditer(text))
    if len(found) != 1:
        return "", text
    rest = f"{text[: found[0].start()]} {text[found[0].end() :]}"
    rest = re.sub(r"(?i)\b(años?|anos?|years?|per[ií]odo?|quinquenio)\b", "", rest)
    return found[0][0], " ".join(rest.split()).strip(" ,:;-_()")


def read_census(text: str) -> int | None:
    """Its number, or its year."""
    words = fold(text)
    if re.fullmatch(r"[1-9]( 0)?", words):
        return int(words[0])
    marks = inquiry_marks(words) or inquiry_marks(f"{words} censo")
    if not marks and (year := read_year(text)):
        return int(year)
    return marks.pop() if len(marks) == 1 else None


def is_sample(area: str) -> bool:
    """As a template names the areas that are not known."""
    return fold(area).rstrip("0123456789 ") in map(fold, wordings(SAMPLE_AREA))


def is_residence(labels: Sequence[str]) -> bool:
    return all(is_total(label) or _RESIDENCE.fullmatch(fold(label)) for label in labels)
