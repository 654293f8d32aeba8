"""The menu «Datos»: importing, many areas and drive B; exporting; and copying a screen."""

import csv
import random
import sys

import pytest
from driving import case_file, document, pandem, play, screens, words
from tables import FERTILITY, MEN, POPULATION, grouped, rows_of, save


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "mine").mkdir()
    monkeypatch.chdir(tmp_path / "mine")
    return tmp_path / "mine"


@pytest.fixture
def printed(tmp_path, monkeypatch):
    paper = tmp_path / "paper"
    (tmp_path / "p.py").write_text(
        f"import sys; open({str(paper)!r}, 'wb').write(sys.stdin.buffer.read())"
    )
    monkeypatch.setenv("PANDEM_PRINTER", f'"{sys.executable}" "{tmp_path / "p.py"}"')
    return lambda: paper.read_text("utf-8")


def names(drive):
    return sorted(path.name for path in drive.iterdir() if path.is_file())


def test_importing_shows_what_was_understood_and_lands_in_the_grid(drive, folder):
    save(folder, [["Censo"], *grouped(), ["Ignorado", 70, 0]], "censo.xlsx")
    review = "62<Down><Enter><Enter>"
    assert "Hombres = B «Hombres»" in words(play(drive, review))
    assert "Se prorratean con la tecla 7" in words(play(drive, review))
    grid = play(drive, review, "1A<Enter>")
    assert str(MEN[0]) in grid and "guardar y mover" in grid
    play(drive, review, "1A<Enter>", "<Enter>2" * 4, "<Enter><Enter>")
    assert document(drive / "A.AND")["tables"]["population"] == POPULATION


def test_the_sheet_and_the_columns_are_corrected(drive, folder):
    odd = [["Edad", "X", "Hijos tenidos", "Nacimientos"], *rows_of(FERTILITY)[1:]]
    save(folder, {"Uno": grouped(), "Dos": odd}, "t.xlsx")
    opened = "215t.xlsx<Enter>"
    assert "Antes hay que resolver" in play(drive, opened, "1")
    assert "indique cuál es con la tecla 3" in words(play(drive, opened, "2dos<Enter>"))
    assert "Hijos tenidos" in play(drive, opened, "2dos<Enter>9")
    play(
        drive,
        opened,
        "2dos<Enter>",
        "3mujeres<Enter>X<Enter>",
        "1A<Enter>",
        "<Enter>2<Enter><Enter>",
    )
    assert document(drive / "A.FAD")["tables"]["fertility"] == FERTILITY


def test_rows_are_chosen_and_an_impossible_cell_is_mended_in_the_grid(drive, folder):
    rows = rows_of({**FERTILITY, "births": [9999, *FERTILITY["births"][1:]]})
    save(folder, [["Año", *rows[0]], *([year, *row] for year in (2000, 2010) for row in rows[1:])])
    assert "la tecla 4" in words(play(drive, "215tabla.csv<Enter>"))
    play(
        drive,
        "215tabla.csv<Enter>",
        "4<Enter>2010<Enter>",
        "1A<Enter>",
        "<Enter>2",
        "359<Enter>2",
        "<Enter><Enter>",
    )
    assert document(drive / "A.FAD")["tables"]["fertility"] == FERTILITY


def test_the_file_picker(drive, folder):
    (folder / "sub").mkdir()
    path = save(folder / "sub", grouped(), "mi tabla.csv")
    for keys in "sub<Enter><Down><Enter>", f'"{path}"<Enter>', f"'{path}'<Enter>":
        assert "¿Para qué rutina?" in play(drive, "62", keys)
    assert "no existe" in words(play(drive, "62nada.csv<Enter>"))
    (folder / "v.csv").touch()
    assert "v.csv: El archivo está vacío" in play(drive, "62v.csv<Enter>")


def test_many_areas(drive, folder, printed):
    (table,) = document(case_file("child-mortality/all-families"))["tables"].values()
    rows = rows_of(table)
    body = [[name, *row] for name in ("Norte", "Sur", "Mala") for row in rows[1:]]
    path = save(folder, [["Zona", *rows[0]], *body[:-3], body[-1]])
    review = "63tabla.csv<Enter>23<Enter><Enter>"
    assert "Al continuar se preguntará: Año de estudio" in words(play(drive, review))
    computed = review + "8<Enter>2" + "1" + "1983.5<Enter>"
    summary = words(play(drive, computed))
    assert "Total de las" in summary and "Mala: Sin resultado. Falta la edad 35-44" in summary
    assert "Área: Sur" in play(drive, computed, "<Space>2sur<Enter>")
    play(drive, computed, "<F5>41<Enter>", "<Space>4")
    flags = "--routine", "child-mortality", "--by", "Zona", "--total", "--set", "survey_date=1983.5"
    exported = list(csv.reader((drive / "AREAS.CSV").read_text("utf-8").splitlines()))
    assert exported == list(
        csv.reader(pandem("run", path, *flags, "--format", "csv").out.splitlines())
    )
    assert printed() == pandem("run", path, *flags, "--summary").out


@pytest.mark.parametrize(
    ("key", "flags"),
    [("2", ["--format", "html"]), ("3", ["--csv", "es"]), ("4", ["--format", "csv"])],
)
def test_a_listing_is_exported_as_the_command_would(examples, tmp_path, key, flags):
    assert "P/F" in play(examples, "213PF<Enter>9", f"<Ctrl-E>{key}<Enter>")
    pandem("run", examples / "PF.FAD", *flags, "--out", tmp_path / "r")
    (exported,) = set(examples.glob("PF.*")) - {examples / "PF.FAD"}
    assert exported.read_bytes() == (tmp_path / "r").read_bytes()
    assert "F5" not in play(examples, "213PF<Enter>9", classic=True)


@pytest.fixture
def files(drive):
    (drive / "A.FAD").write_bytes(case_file("pf-ratio").read_bytes())
    (drive / "B.FAL").write_text("un listado\n\x1b[2J")
    return drive


def test_drive_b_lists_routine_title_and_date(files):
    lines = [line for line in play(files, "61").splitlines() if ".FA" in line][1:]
    title = document(files / "A.FAD")["title"][0]
    assert lines[0].split()[1:3] == ["►A.FAD", "P/F"] and title in lines[0] and ":" in lines[0]
    assert "(listado)" in lines[1]


def test_open_view_and_print(files, printed):
    assert "► 1 ingresar nacimientos" in play(files, "61<Enter>")
    assert "MÉTODO P/F" in play(files, "612")
    assert "un listado" in play(files, "61<Down>2")
    play(files, "613")
    assert printed() == pandem("run", files / "A.FAD").out
    play(files, "61<Down>3")
    assert printed() == "un listado\n?[2J"


def test_copy_and_rename_lose_nothing(files, tmp_path):
    content = (files / "A.FAD").read_bytes()
    play(files, "61", "41c<Enter>", f"42{tmp_path / 'disco'}<Enter>", "<Home>5d<Enter>")
    assert names(files) == ["B.FAL", "C.FAD", "D.FAD"]
    assert (files / "D.FAD").read_bytes() == (tmp_path / "disco" / "C.FAD").read_bytes() == content
    (files / "C.FAD").write_text("otro")
    play(files, "61<End>5c<Enter>")
    assert [path.read_text() for path in files.glob("anteriores/*/C.FAD")] == ["otro"]
    assert "ya tiene ese nombre" in words(play(files, "61<End>5c<Enter>"))
    assert (files / "C.FAD").read_bytes() == content


def test_erase_and_undo_now_or_another_day(files):
    before = {name: (files / name).read_bytes() for name in names(files)}
    assert "No hay archivos" in play(files, "616<Delete>")
    assert names(files) == []
    play(files, "617<Enter>8<Enter>")
    play(files, "6166", "77")
    assert {name: (files / name).read_bytes() for name in names(files)} == before


@pytest.mark.parametrize("classic", [False, True])
def test_any_screen_is_printed_or_saved_and_then_goes_on(drive, printed, classic):
    grid = "211A<Enter>13" + "12<Down>34"
    screen = play(drive, grid, classic=classic)
    play(drive, grid, "<F9>1", classic=classic)
    assert printed() == screen + "\n"
    after = play(drive, grid, "<Ctrl-P>2", "<F9>2", "5<Down>", classic=classic)
    assert (drive / "PANT0001.TXT").read_text("utf-8") == screen + "\n"
    assert " 345 " in after and (drive / "PANT0002.TXT").exists()


@pytest.mark.parametrize("start", ["61", "62<Down><Enter>", "63<Down><Enter>", "211A<Enter>13<F6>"])
def test_random_keys_break_nothing(examples, folder, start):
    save(
        folder, [["Zona", *grouped()[0]], *([zone, *row] for zone in "AB" for row in grouped()[1:])]
    )
    keys = [
        *"0123456789112",
        *["<Enter>"] * 6,
        "<Down>",
        "<Down>",
        "<Up>",
        "<Esc>",
        "<F5>",
        "<F6>",
        "<F9>",
        "<End>",
    ]
    for seed in range(8):
        pressed = random.Random(f"{start}{seed}").choices(keys, k=60)
        assert (
            "╔═ PANDEM"
            in screens(
                examples, start, *pressed, size=(80 - 30 * (seed == 0), 24 - 14 * (seed == 0))
            )[-1]
        )


def test_a_letter_goes_round_the_files_with_that_initial(examples):
    def marked(keys):
        return play(examples, "61" + keys).partition("►")[2].split()[0]

    assert [marked(keys) for keys in ("u", "uU", "uuu")] == [
        "UNIONES.NPD",
        "URBANA.PUD",
        "UNIONES.NPD",
    ]
    assert marked("uz") == "UNIONES.NPD"


def test_an_option_too_long_for_the_list_ends_in_a_mark(examples):
    shown = play(examples, "4233REGIONES<Enter>9<F4>", size=(40, 24))
    assert "►Fechas de los dos censos: 2010.3 2…" in shown and "Año base: 2020  " in shown
