"""Data files as people edit and save them."""

import codecs

import pytest
from driving import CASES, case_file, document, pandem, same
from hypothesis import given
from hypothesis import strategies as st

from pandem.catalog import ENTRIES
from pandem.drive.data_files import data_text, title_of
from pandem.shipped import EXAMPLES
from pandem.workflows.files import open_data_file

CLEAN = case_file("pf-ratio/census-p2").read_text("utf-8")


def run(tmp_path, content):
    path = tmp_path / "MIO.FAD"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return pandem("run", path)


@pytest.mark.parametrize(
    "content",
    [
        codecs.BOM_UTF8 + CLEAN.encode(),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.encode("latin-1"),
        CLEAN.encode("utf-16"),
        codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
        CLEAN + "\x1a",
        "# mis datos\n" + CLEAN.replace(", ", ",\n  ").replace("3487", "3487.0"),
    ],
    ids=["bom", "crlf", "cr", "latin-1", "utf-16", "utf-16-be", "dos-end", "reformatted"],
)
def test_however_it_is_saved_it_gives_the_same_listing(tmp_path, content):
    ran = run(tmp_path, content)
    assert "según censo" in ran.out
    assert ran == run(tmp_path, CLEAN)
    assert title_of(tmp_path / "MIO.FAD") == "Nacimientos según censo / factor P2/F2"


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("factor =", "factr =", "options: La clave «factr» no existe; ¿será «factor»?"),
        ("title =", "autor = 1\ntitle =", "La clave «autor» no existe"),
        ("women =", "mujeres =", "tables.fertility: La clave «mujeres» no existe"),
        ("tables.fertility", "tables.fecundidad", "tables: La clave «fecundidad» no existe"),
        (", 1035]", "]", "tables.fertility.women: Tiene 6 cifras y «age» tiene 7"),
        ("3487", "3487,5", "women: Tiene 8 cifras y «age» tiene 7; los decimales van con punto"),
        ("2960", '"2960"', "tables.fertility.women, fila 2: «2960» es un texto"),
        ("2960", "true", "women, fila 2: «True» no es un número"),
        ("2960", "inf", "women, fila 2: La cifra es demasiado grande"),
        ("2960", "9" * 400, "women, fila 2: La cifra es demasiado grande"),
        ("2960", "2 960", "women, línea 11: No se entiende"),
        ("[15, 20", "[10, 20", "tables.fertility.age: Las edades deben ser 15, 20"),
        ("[15, 20", "[nan, 20", "age: Esta columna no puede tener celdas vacías"),
        ("age = ", "# ", "tables.fertility.age: Falta esta columna"),
        ("births = [", "births = 3 #", "tables.fertility.births: Debe ser una lista"),
        ('"p2"', '"p9"', "options.factor: «p9» no es uno de sus valores: p2, p3, p2-p3"),
        ('"p2"', "p2", "factor, línea 7"),
        ('"p2"', "\u201cp2\u201d", "de un procesador de textos"),
        ("format", "???\nformat", "MIO.FAD: línea 1: No se entiende «???»"),
        ('factor = "p2"', 'factor = "p2"\nfactor = "p3"', "está repetida"),
        ('"factor P2/F2"', '"b", "c"', "title: Debe tener hasta dos líneas"),
        ("pf-ratio", "pf", "no tiene la rutina «pf»"),
        ("routine", "# ", "routine: Falta"),
        ("format = 1", "", "format: Falta"),
        ("format = 1", 'format = "1"', "format: «1» no es un formato"),
        ("format = 1", "format = 2", "Tiene el formato 2, de una versión más nueva"),
        ("format = 1", "format = 3\n<<<", "Tiene el formato 3"),
        ("2960", "[" * 5000, "No se entiende"),
    ],
    ids=lambda value: value[:12],
)
def test_a_mistake_is_named_by_file_key_and_cause(tmp_path, old, new, said):
    ran = run(tmp_path, CLEAN.replace(old, new, 1))
    assert (ran.status, ran.out) == (1, "")
    assert "MIO.FAD: " in ran.err
    assert said in ran.err


@pytest.mark.parametrize(
    ("case", "old", "new", "said"),
    [
        ("age-sex", " 10, 15,", " 15, 10,", "en orden y sin saltos"),
        ("age-sex", "75, 80]", "75, 82]", "en orden y sin saltos"),
        ("age-sex", "75, 80]", "75, 1e14]", "no es una edad"),
        ("life-table", "[0, 1, 2,", "[0, 1, 2.5,", "no es una edad"),
        ("life-table/rates", "[0, 1, 5,", "[0, 2, 5,", "0, 1, 5, 10"),
        ("death-distribution", "[0, 5,", "[1, 5,", "0, 5, 10"),
        ("maternal-orphanhood", "[15, 20,", "[15, 16,", "La edad 16 no es el inicio de un grupo"),
        ("maternal-orphanhood", "[15, 20,", "[15, 15,", "La fila 2 repite"),
        ("first-births", "last_group = 7", "last_group = 8", "options.last_group"),
    ],
)
def test_wrong_rows(tmp_path, case, old, new, said):
    ran = run(tmp_path, case_file(case).read_text("utf-8").replace(old, new, 1))
    assert ran.status == 1
    assert said in ran.err


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "vacío"),
        (b' 3487 , 811 \r\n"a\xa4o"\r\n\x1a', "1986"),
        (bytes(range(256)), "No es un archivo de datos de este programa"),
        (CLEAN.partition("[tables")[0], "Falta la tabla «fertility»"),
    ],
    ids=["empty", "basic", "binary", "no-table"],
)
def test_other_files(tmp_path, content, said):
    ran = run(tmp_path, content)
    assert ran.status == 1
    assert said in ran.err


@pytest.mark.parametrize("padding", ["", " "])
def test_the_title_of_a_long_file_keeps_its_accents(tmp_path, padding):
    (tmp_path / "A.FAD").write_text(CLEAN + padding + "#" + "ñ" * 9000, "utf-8")
    assert "según" in title_of(tmp_path / "A.FAD")


def test_a_file_over_100_mb_is_refused(tmp_path):
    with (tmp_path / "BIG.FAD").open("wb") as file:
        file.truncate(100_000_001)
    assert "más de 100 MB" in pandem("run", tmp_path / "BIG.FAD").err


@given(st.integers(0, len(CLEAN)), st.integers(0, 30), st.text('"[]=,.\n -e0{\x1b', max_size=4))
def test_no_edit_ends_in_a_crash(tmp_path, start, length, text):
    ran = run(tmp_path, CLEAN[:start] + text + CLEAN[start + length :])
    assert ran.status == 0 or (ran.status == 1 and "MIO.FAD: " in ran.err)
    assert "\x1b" not in ran.out + ran.err


@pytest.mark.parametrize("path", sorted(CASES.glob("*/*D")), ids=lambda path: path.name)
def test_format_1_is_written_back_whole(path, tmp_path):
    entry, data = open_data_file(path)
    (tmp_path / "copy").write_text(data_text(entry.id, data), "utf-8")
    original = {key: own for key, own in document(path).items() if own != {}}
    original["title"] = [*original["title"], ""][:2]
    assert same(document(tmp_path / "copy"), original)


@given(st.text(), st.text())
def test_any_title_is_stored_as_it_is(tmp_path, first, second):
    entry, data = open_data_file(case_file("pf-ratio"))
    data.title = first, second
    (tmp_path / "copy").write_text(data_text(entry.id, data), "utf-8")
    assert open_data_file(tmp_path / "copy").data.title == (first, second)


def test_every_routine_has_an_example_that_computes():
    paths = sorted(EXAMPLES.iterdir())
    assert {open_data_file(path).entry for path in paths} == set(ENTRIES)
    assert pandem("run", *paths).status == 0
