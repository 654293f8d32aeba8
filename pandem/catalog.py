"""Every routine's id, menu entry and extensions. A routine's code is loaded when it is used."""

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from pandem.language import Label, _

if TYPE_CHECKING:
    from pandem.routines import Routine


class Entry(NamedTuple):
    """`keys` lead to it from the main menu. Data files are written with the first extension."""

    id: str
    keys: str
    title: Label
    data_extensions: tuple[str, ...]
    listing_extension: str
    subject: str
    added: bool = False

    def load(self) -> "Routine":
        module = import_module(f"pandem.routines.{self.subject}.{self.id.replace('-', '_')}")
        routine: Routine = module.ROUTINE
        return routine


class Submenu(NamedTuple):
    """`entry` is its line in the menu above, and `title` its name in the header."""

    keys: str
    entry: Label
    title: Label
    heading: Label
    added: bool = False


SUBMENUS = [
    Submenu(
        "1",
        _("Menú de Cálculos demográficos"),
        _("Cálculos demográficos"),
        _("Programas para Cálculos Demográficos"),
    ),
    Submenu(
        "2",
        _("Menú de Estimaciones indirectas"),
        _("Estimaciones indirectas"),
        _("Programas para estimaciones indirectas"),
    ),
]

ENTRIES = [
    Entry(
        "age-sex",
        "11",
        _("Análisis de la población por sexo y edad"),
        ("AND",),
        "ANL",
        "population",
    ),
    Entry(
        "life-table", "12", _("Construcción de tablas de mortalidad"), ("TMD",), "TML", "mortality"
    ),
    Entry("pf-ratio", "21", "P/F", ("FAD",), "FAL", "fertility"),
    Entry("first-births", "22", "P(1+)/F(1)", ("FBD",), "FBL", "fertility"),
    Entry(
        "child-mortality", "23", _("Mortalidad infantil y juvenil"), ("MOD",), "MOL", "mortality"
    ),
    Entry("maternal-orphanhood", "24", _("Orfandad materna"), ("OMD",), "OML", "mortality"),
    Entry("paternal-orphanhood", "25", _("Orfandad paterna"), ("OPD",), "OPL", "mortality"),
    Entry("female-widowhood", "26", _("Viudez femenina"), ("VED", "VFD"), "VEL", "mortality"),
    Entry("male-widowhood", "27", _("Viudez masculina"), ("VMD",), "VML", "mortality"),
    Entry(
        "death-distribution",
        "28",
        _("Distribución de muertes por edad"),
        ("BRD",),
        "BRL",
        "mortality",
    ),
]

BY_ID = {entry.id: entry for entry in ENTRIES}


def under(keys: str) -> dict[str, Entry | Submenu]:
    """What the menu reached by those keys offers, by the key that chooses it."""
    items: list[Entry | Submenu] = [*SUBMENUS, *ENTRIES]
    offered = {item.keys[-1]: item for item in items if item.keys[:-1] == keys}
    return dict(sorted(offered.items()))
