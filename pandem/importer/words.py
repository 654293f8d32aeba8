"""The words of a table's labels, in Spanish, Portuguese and English."""

import re
import unicodedata
from functools import lru_cache

from pandem.language import Label, wordings

MALE, FEMALE, BOTH = "male", "female", "both"

_DASHES = dict.fromkeys([*range(0x2010, 0x2016), 0x2212], "-")
_FOOTNOTE = r"[\u00b9\u00b2\u00b3\u2070-\u2079*\u2020]+|\s*\((\d|[a-z])\)$|\s+(\d|[a-z])/$"
_TOTAL = re.compile(
    r"(gran |grand |poblacion |populacao )?totale?s?( .*)?|all( ages| areas)?"
    r"|tod[oa]s( (l?[oa]s )?(edades|idades|grupos|sexos|areas|zonas)( .*)?)?"
    r"|suma?|soma|resumen|resumo|summary|nacional|ambos( sexos)?"
)
_UNKNOWN = re.compile(
    r"ignorad|\b(no|nao|sin|sem|not) (especifi|declara|informa|sabe|respo|consta|stated|known|dato"
    r"|reported|specified|edad|idade)|desconoc|desconhec|unknown|unspecified|inconnu|omitid|missing"
    r"|indetermin|^(ns ?n[rc]|n ?[re]|unk|ign)$"
)
_SEXES = {
    BOTH: r"ambos( (los |os )?sexos)?|both( sexes)?|(les )?deux sexes"
    r"|(hombres|varones|homens) (y|e) (mujeres|mulheres)",
    MALE: r"hombres?|varon(es)?|home(m|ns)|males?|m[ae]n|masc(ulin[oa]?s?)?|hommes?|ninos|boys",
    FEMALE: r"mujer(es)?|mulher(es)?|females?|wom[ae]n|fem([ei]nin[oa]?s?)?|femmes?|ninas|girls",
}
_SEX_WORDS = {sex: re.compile(rf"\b({words})\b") for sex, words in _SEXES.items()}

AGE_HEAD = re.compile(r"\b(edad|idade|ages?\b|agegr|etari)|^x$")
DURATION_HEAD = re.compile(
    r"\b(durac|durat|(anos|years|tiempo|tempo) .*(casa|matrim|uni[oa]|marri))"
)

# What a user may call a column that the table calls otherwise.
_SAME_COLUMN = [
    {"sex", "sexo", "sexe", "genero", "gender"},
    {"year", "ano", "anio"},
    {"area", "areas", "bloque", "block"},
]
SEX_HEADS, YEAR_HEADS, AREA_HEADS = _SAME_COLUMN


def simplify(text: str) -> str:
    """In lower case, without accents or footnote marks, and with one kind of dash and of space."""
    text = re.sub(_FOOTNOTE, "", text.strip().lower()) or text.lower()
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.translate(_DASHES))
        text = "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))
    return " ".join(text.split())


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Only its words and numbers, for comparing."""
    return " ".join(re.findall(r"[^\W_]+|%", simplify(text)))


def is_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(fold(text)))


def is_unknown(text: str) -> bool:
    return bool(_UNKNOWN.search(fold(text)))


def same_head(one: str, other: str) -> bool:
    pair = {fold(one), fold(other)}
    return len(pair) == 1 or any(pair <= names for names in _SAME_COLUMN)


def is_label(head: str, label: Label) -> bool:
    """In any language, so that a table reads the same whichever is in use."""
    return fold(head) in _folded_wordings(label)


@lru_cache(maxsize=4096)
def _folded_wordings(label: Label) -> frozenset[str]:
    return frozenset(map(fold, wordings(label)))


def sex_in(text: str) -> str | None:
    """None if it names no sex, or each of the two."""
    found = [sex for sex, words in _SEX_WORDS.items() if words.search(fold(text))]
    return found[0] if len(found) == 1 or BOTH in found else None


def without_sex(text: str) -> str:
    words = fold(text)
    for pattern in _SEX_WORDS.values():
        words = pattern.sub("", words)
    return " ".join(words.split())


def sex_initials(words: set[str]) -> dict[str, str]:
    """M is mujeres beside an H or a V, and male beside an F. Alone it tells nothing."""
    if "m" in words and words & {"h", "v"} and "f" not in words:
        return {"h": MALE, "v": MALE, "m": FEMALE, "t": BOTH}
    if {"m", "f"} <= words and not words & {"h", "v"}:
        return {"m": MALE, "f": FEMALE, "t": BOTH}
    return {}
