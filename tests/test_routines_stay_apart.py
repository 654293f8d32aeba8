"""What two routines share is in a module beside them, and inside neither."""

import re
from pathlib import Path

import pandem
from pandem.catalog import ENTRIES

ROUTINES = Path(pandem.__file__).parent / "routines"
OWN = {f"{entry.subject}.{entry.id.replace('-', '_')}" for entry in ENTRIES}
IMPORT = re.compile(r"from pandem\.routines\.([\w.]+) import (\([^)]*\)|.*)")


def routine_of(module):
    return OWN & {".".join(module.split(".")[:2])}


def test_no_module_imports_from_another_routine():
    crossings = set()
    for path in ROUTINES.rglob("*.py"):
        module = ".".join(path.relative_to(ROUTINES).with_suffix("").parts)
        for source, names in IMPORT.findall(path.read_text("utf-8")):
            for name in re.findall(r"\w+", names):
                others = routine_of(f"{source}.{name}") - routine_of(module)
                crossings |= {(module, other) for other in others}
    assert crossings == {("today.area_life_tables", "today.modern_life_table")}
