"""What statistics offices call the columns that routines take, by the columns' keys.

A head is known by the first pattern that it matches. Its keys come in order of preference, and
none means a column that must not be taken for any of those further down.
"""

import re
from functools import lru_cache

from pandem.forms import Table
from pandem.importer.words import fold, is_unknown

# A column that a table may lack, if it has the two whose difference it is.
DIFFERENCES = {"children_surviving": ("children_ever_born", "children_dead")}


def parts_lacking(table: Table) -> list[str]:
    """Those of DIFFERENCES that the routine has no column for, and that give one which it has."""
    keys = [figure.key for figure in table.every_figure]
    return [part for key, (_whole, part) in DIFFERENCES.items() if key in keys and part not in keys]


def _all(*parts: str) -> str:
    return "".join(rf"(?=.*\b({part}))" for part in parts)


_CHILDREN = r"hij[oa]s?\b|filh[oa]s?\b|child"
_BORN = r"nacid|nascid|nacim|nascim|nac\b|births?\b|born"
_DEAD = r"muert|fallec|mort[oa]s?\b|falec|dead|died|deceased|defunc|obito|deaths?\b"
_ALIVE = r"viv[oa]s?\b|sobreviv|alive|living|surviv"
_RECENT = r"ultimos? (ano|12|doce)|ult ano|(last|past|previous) (year|12|twelve)|ano anterior"
_RECENT += r"|12 m(es|on)|periodo de referencia"
_NOT = r"(no|nao|non|not|sin|sem) "
_ORPHAN = r"huerf|orfa|orphan|huer\b"
_MOTHER, _FATHER = r"madre\b|mae\b|mother\b|matern", r"padre\b|pai\b|father\b|patern"
_WIDOWED = r"viud[oa]|viuv[oa]|widow"
_WOMEN = r"mujer|mulher|wom[ae]n|female"
_MEN = r"hombre|varon|home[mn]|men\b|male"
_DERIVED = (
    r"%|\b(porc|percent|pct|indice|razon|razao|ratio|promedio|medi[oa]\b|mean\b|average|acumul"
    r"|cumul|propor|tasa|taxa|rate|paridez|parity$|distribu|densidad|masculinidad|error|variacion)"
)


def _parent(word: str, who: str) -> list[tuple[str, str]]:
    return [
        (_all(word, rf"{_NOT}({_ORPHAN})"), f"{who}_alive"),
        (_all(word, rf"{_DEAD}|{_ORPHAN}|{_NOT}(esta )?({_ALIVE})|(no|nao)$"), f"{who}_dead"),
        (_all(word, rf"{_ALIVE}|(si|sim|yes)$"), f"{who}_alive"),
    ]


_GLOSSARY = [
    (_all("propor", _DEAD), "proportion_dead"),
    (r"^[n\d]?q ?x?( n)?$|" + _all("probabili", r"mor[it]|muerte|dying|death"), "qx"),
    (r"^[n\d]?m ?x( n)?$|^(tasas?|taxas?|rates?)$", "mx"),
    (_all(r"tasa|taxa|rate", r"mortal|death|central"), "mx"),
    (r"^(poblacion|populacao) (media|promedio)|^(mean|average) population", "population"),
    (r"^(promedio (anual )?de|average|mean) (defunc|deaths)|^defunciones promedio", "deaths"),
    (_DERIVED, ""),
    (_all(_BORN, "de esas mujeres|to those women"), "parity_children"),
    (rf"childless|{_NOT}({_CHILDREN})|stillb|na(s?)cid[oa]s (muert|mort)", ""),
    (_all(_RECENT, rf"{_CHILDREN}|{_BORN}", rf"{_DEAD}|sobreviv|surviv"), ""),
    (rf"\b(prim(er|eir)\w*|1e?r?os|first) ({_CHILDREN}|{_BORN})|primogenit", "first_births"),
    (_all(_BORN, r"(orden|ordem|order) 1\b|primer orden|first order"), "first_births"),
    (_all(_RECENT, rf"{_CHILDREN}|{_BORN}"), "births"),
    (rf"^(en el |en los |no |nos |in the )?({_RECENT})\w*$|^(hnv)?ua$", "births"),
    *_parent(_MOTHER, "mother"),
    *_parent(_FATHER, "father"),
    (rf"\b{_NOT}({_ORPHAN})|^nhuer$", "mother_alive father_alive"),
    (rf"\b({_ORPHAN})", "mother_dead father_dead"),
    (rf"\b{_NOT}({_WIDOWED})", "not_widowed"),
    (_all("conyuge|conjuge|espos|marido|spouse|husband|wife", _ALIVE), "not_widowed"),
    (rf"\b({_WIDOWED})", "widowed"),
    (_all("conyuge|conjuge|espos|marido|spouse|husband|wife", _DEAD), "widowed"),
    (
        r"\b(no|nao) soltei?ras|vez (casadas|unidas)|" + _all("ever married", _WOMEN),
        "ever_married_women",
    ),
    (
        r"\b(no|nao) soltei?ros|vez (casados|unidos)|" + _all("ever married", _MEN),
        "ever_married_men",
    ),
    (r"soltei?ras|" + _all("single|never married", _WOMEN), "single_women"),
    (r"soltei?ros|" + _all("single|never married", _MEN), "single_men"),
    (
        r"sobreviv|surviv|(ac?tualmente|act|ainda|aun|estavam|estan|hij[oa]s|filh[oa]s) viv"
        r"|vivos (actual|atual)|still (alive|living)|living child|children (alive|living)"
        r"|^(vivos|hs|hsv|cs)$",
        "children_surviving",
    ),
    (_all(_CHILDREN, _DEAD), "children_dead"),
    (
        rf"^(total de )?(madres|maes|mothers)$"
        rf"|({_WOMEN})\w* .*\b(con|com|with|que .*) ({_CHILDREN})",
        "mothers",
    ),
    (rf"ever born|\b({_CHILDREN}) (tenid|tid)|^(ceb|hnv|thnv)$", "children_ever_born"),
    (r"\b(nacimientos|nascimentos|births)\b", "births"),
    (
        rf"\b({_BORN})|^(total (de )?|numero de )?(hijos|filhos|children)$",
        "children_ever_born births",
    ),
    (r"^(fallecidos|muertos|mortos|dead)$", "deaths children_dead"),
    (rf"\b({_DEAD}|mortes|decesos)|^d( x n)?$|^def\b", "deaths"),
    (r"\b(madres|maes|mothers)\b", "mothers"),
    (
        r"\b(poblaci|popula|habitantes|personas|pessoas|persons|people|expos|po[bp]\b)|^nx$",
        "population",
    ),
]


_RATE = r"tasa|taxa|rate"
# The columns of long tables, by their keys less the sex.
_MEASURES = {
    "life_expectancy": r"\b(esperanza|esperanca|expectativa) de vida|life expectancy|^e ?[0o]$",
    "infant_mortality": r"mortalidade? infantil|infant mortality|^(tmi|imr)$",
    "total_fertility": r"global de fecund|fecundidade? (total|global)|total fertility"
    r"|^(tgf|tf[rt])$",
    "gross_reproduction_rate": r"bruta de reprodu|gross reproduction|^(tbr|grr)$",
    "qx": r"^[n\d]?q ?x?( n)?$|" + _all("probabili", r"mor[it]|muerte|dying|death"),
    "ax": r"^[n\d]?a ?x( n)?$|factor de separacion|separation factor",
    "migration_rate": _all(_RATE, "migra"),
    "migrants": rf"^(?!.*({_RATE})).*\b(migrant|saldo migra|migracion neta|net migration)",
    "rate": rf"^(?!.*(global|total|general))(?=.*({_RATE})).*\bfe(c|rt)|^(({_RATE})s?|asfr|n?fx)$",
}


def names_measure(words: str, key: str) -> bool:
    return key in _MEASURES and bool(re.search(_MEASURES[key], words))


def is_derived(head: str) -> bool:
    """A share, a rate or a mean, which no count can be."""
    return bool(re.search(_DERIVED, fold(head)))


@lru_cache(maxsize=4096)
def keys_named_by(head: str) -> tuple[str, ...] | None:
    """None for a head that says nothing of what it counts."""
    if not (words := fold(head)):
        return None
    if is_unknown(head):
        return ()
    found = (tuple(keys.split()) for pattern, keys in _GLOSSARY if re.search(pattern, words))
    return next(found, None)
