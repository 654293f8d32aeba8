import pytest
from driving import document, play, screens, script, words

from pandem.catalog import ENTRIES

DATA_MENU = "1 ingresar datos nuevos"


@pytest.mark.parametrize("keys", ["", "1", "2", "21", "211A<Enter>", "213PF<Enter>"])
def test_other_keys_do_nothing(examples, keys):
    ignored = "x<Space><Enter><Tab><Up><F7><F10><Backspace>" + ("" if keys == "2" else "8")
    assert play(examples, keys, ignored) == play(examples, keys)


@pytest.mark.parametrize("keys", ["10", "20", "210", "120", "90", "2<Esc>"])
def test_zero_returns_to_the_main_menu(drive, keys):
    assert "MENÚ PRINCIPAL" in play(drive, keys)


def test_classic_hides_what_was_added(examples):
    assert play(examples, "9", classic=True) == play(examples, classic=True)
    asked = play(examples, "211A<Enter>1", classic=True)
    assert "4 (P2" not in asked
    assert play(examples, "211A<Enter>14", classic=True) == asked
    assert "Población total" in play(examples, "211A<Enter>14")


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry.id)
def test_a_newcomer_sees_a_result_within_five_keys_and_a_name(entry):
    review = "2" if entry.id == "death-distribution" else ""
    screen = play(None, f"{entry.keys}3<Down><Enter>{review}9")
    assert "cualquier tecla para continuar" in screen
    assert f".{entry.data_extensions[0]} ═╗" in screen


@pytest.mark.parametrize(
    "name", ["", "1A", "NUEVELETR", "A.FAD", "../A", "AÑO", "A B", "con", "Lpt1"]
)
def test_bad_names(drive, name):
    screen = play(drive, f"211{name}<Enter>")
    assert "Un nombre tiene de 1 a 8" in screen or "Windows reserva" in screen
    assert "B:OTRO.FAD" in play(drive, f"211{name}<Enter>otro<Enter>")


def test_the_prompt_lists_and_completes_the_routines_files(examples):
    screen = play(examples, "113")
    assert "SIMPLES   Ejemplo del manual de 1986 / hombres" in screen
    assert "LIMITE" not in screen
    assert "QUINQ" not in play(examples, "113s")
    assert "B:SIMPLES.AND" in play(examples, "113s<Tab><Enter>")
    assert "B:SIMPLES.AND" in play(examples, "113<Down><Down><Enter>")
    assert "SIM no existe" in play(examples, "113sim<Enter>")


def test_a_long_list_scrolls(examples):
    for number in range(30):
        (examples / f"A{number:02}.FAD").write_bytes((examples / "PF.FAD").read_bytes())
    assert "y 21 más" in play(examples, "213")
    assert "PF        Ejemplo" in play(examples, "213<Up>")
    assert "extensión) A" in play(examples, "213a<Tab>")


def test_files_are_found_in_any_case_and_stored_in_capitals(examples):
    (examples / "PF.FAD").rename(examples / "mio.fad")
    play(examples, "212Mio<Enter><Enter>1<Enter>2<Enter><Enter>")
    assert [path.name for path in examples.glob("[mM][iI]*")] == ["MIO.FAD"]
    assert document(examples / "MIO.FAD")["options"]["factor"] == "p2"


def test_vfd_is_read_too(examples):
    (examples / "VIUDAS.VED").rename(examples / "VIUDAS.VFD")
    assert "0.9804" in play(examples, "263viudas<Enter>9")


def test_a_1986_file_is_explained_and_can_be_viewed(drive):
    old = '"Año 1983, Panamá"\r\n 3487 \x1b[2J╔═╗\r\n\x1a'.encode("cp437")
    (drive / "VIEJO.FAD").write_bytes(old)
    assert "su formato no está documentado" in words(play(drive, "213viejo<Enter>"))
    viewed = play(drive, "213viejo<Enter>1")
    assert "Año 1983, Panamá" in viewed
    assert "3487 ?[2J╔═╗" in viewed
    assert DATA_MENU in play(drive, "213viejo<Enter>1x")
    assert (drive / "VIEJO.FAD").read_bytes() == old


def test_a_newer_format_is_refused_by_name_and_left_alone(drive):
    (drive / "FUTURO.FAD").write_text('format = 2\nroutine = "pf-ratio"\n')
    assert "FUTURO.FAD: Tiene el formato 2" in play(drive, "212futuro<Enter>")
    assert [path.name for path in drive.iterdir()] == ["FUTURO.FAD"]


def test_another_routines_data_are_not_taken(examples):
    (examples / "LIMITE.TMD").rename(examples / "LIMITE.FAD")
    assert "datos de otra rutina" in play(examples, "213limite<Enter>")


def test_a_title_is_only_text_on_every_screen(examples):
    path = examples / "PF.FAD"
    path.write_text(path.read_text("utf-8").replace("Ejemplo", r"\u001b[2J[b]{x}名前"), "utf-8")
    for keys in "213", "213pf<Enter>9", "212pf<Enter><Enter><Enter><Enter>2":
        assert "?[2J[b]{x}名前" in play(examples, keys)


@pytest.mark.parametrize("size", [(80, 24), (132, 50), (60, 15), (10, 3)])
def test_the_same_keys_work_at_any_size(drive, size):
    shown = screens(drive, script("age-sex-single-years"), size=size)
    assert (drive / "SIMPLES.ANL").exists()
    if size[0] > 10:
        for screen in shown:
            lines = screen.split("\n")
            assert [len(line) for line in lines[:-1]] == [size[0]] * (size[1] - 1)
            assert ("Amplíe la ventana" in screen) == (size[0] < 80)
