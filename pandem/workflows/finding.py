"""Routines by the data that they need, or by their names."""

from functools import cache

from pandem import help
from pandem.catalog import BY_ID, ENTRIES, SUBMENUS, Entry
from pandem.forms.origins import Origin
from pandem.importer.words import fold
from pandem.language import current_language

_NOT_OF_A_CENSUS = Origin.REGISTERED_BIRTHS | Origin.DEATHS | Origin.ESTIMATES | Origin.PROJECTION


def allowed_by(had: Origin) -> list[Entry]:
    """Those that any census allows come last."""
    if had & ~_NOT_OF_A_CENSUS:
        had |= Origin.AGES
    allowed = [entry for entry in ENTRIES if entry.load().is_allowed_by(had)]
    return sorted(allowed, key=lambda entry: entry.load().is_allowed_by(Origin.AGES))


def named(text: str) -> list[Entry]:
    """Those with every word in their title; then in their other names; then in their page."""
    words = fold(text).split()
    found = (
        entry
        for depth in range(3)
        for entry in ENTRIES
        if all(word in _names(entry.id, current_language())[depth] for word in words)
    )
    return list({entry.id: entry for entry in found}.values())


@cache
def _names(routine: str, language: str) -> tuple[str, str, str]:
    entry, page = BY_ID[routine], help.page(routine)
    menu = next(menu.title for menu in SUBMENUS if menu.keys == entry.keys[:-1])
    title = f"{entry.title} {page.title}"
    others = f"{title} {entry.keys} {entry.id} {menu} {' '.join(entry.data_extensions)}"
    return fold(title), fold(others), fold(f"{others} {page.lead} {page.reference}")
