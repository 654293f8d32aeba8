"""Many cells at once: pasted from a spreadsheet, or poured from an old file."""

import pytest
from driving import document, pandem, play, words
from prompt_toolkit.key_binding import KeyPress
from prompt_toolkit.keys import Keys
from real_terminal import RealTerminal, needs_pty
from tables import BOYS, FERTILITY, REGISTER, rows_of

NEW_GRID, TO_THE_END = "211A<Enter>13", "<Enter>2<Enter><Enter>"
FIGURES = [row[1:] for row in rows_of(FERTILITY)[1:]]
SINGLE_YEARS = "111A<Enter>21210<Enter>90<Enter>"


def pasted(rows, written=str):
    lines = (
        "\t".join(map(written, row)) if isinstance(row, list) else written(row) for row in rows
    )
    return KeyPress(Keys.BracketedPaste, "".join(f"{line}\r\n" for line in lines))


def stored(drive, name="A.FAD"):
    (table,) = document(drive / name)["tables"].values()
    return table


def row(screen, label):
    return next(line.split()[2:-1] for line in screen.splitlines() if line.split()[1] == label)


@pytest.mark.parametrize(
    "written", [str, lambda n: f"{n:,}", lambda n: f"{n:,}".replace(",", "."), lambda n: f"{n},0"]
)
def test_a_block(drive, written):
    play(drive, NEW_GRID, pasted(FIGURES, written), TO_THE_END)
    assert stored(drive) == FERTILITY


def test_columns_from_the_cursor_with_a_head_a_dash_and_a_gap(drive):
    screen = play(drive, NEW_GRID, "7<Down><Right>", pasted(["Hijos", 10, "-", "", 40]))
    assert [row(screen, ages) for ages in ("15-19", "20-24", "25-29", "30-34", "35-39")] == [
        ["7", "·", "·"],
        ["·", "10", "·"],
        ["·", "0", "·"],
        ["·", "·", "·"],
        ["·", "40", "·"],
    ]
    assert "Celdas escritas: 4, hasta Hijos tenidos, 35-39" in words(screen)


@pytest.mark.parametrize("shape", [lambda: BOYS, lambda: [BOYS]], ids=["down", "across"])
def test_a_long_column_runs_on_through_the_parts(drive, shape):
    play(drive, SINGLE_YEARS, pasted(shape()), "<Enter>2", TO_THE_END)
    assert stored(drive, "A.AND")["male"] == BOYS


def test_a_block_shaped_like_the_screen(drive):
    block = [BOYS[row:90:15] for row in range(15)]
    play(drive, SINGLE_YEARS, pasted(block), "<Enter>2", str(BOYS[90]), TO_THE_END)
    assert stored(drive, "A.AND")["male"] == BOYS


def test_a_block_over_the_life_tables_parts(drive):
    block = [row[1:] for row in rows_of(REGISTER)[1:]]
    play(drive, "121A<Enter>62285<Enter>122118", pasted(block), "<Enter>2", TO_THE_END)
    assert stored(drive, "A.TMD") == REGISTER


@pytest.mark.parametrize(("key", "first"), [("1", "3487"), ("2", "3.487")])
def test_a_thousand_or_one_is_asked(drive, key, first):
    paste = pasted(["3.487", "2.960"])
    assert "Ingrese Si «3.487» es" in play(drive, NEW_GRID, paste)
    assert row(play(drive, NEW_GRID, paste, key), "15-19")[0] == first


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (rows_of(FERTILITY)[1:], "son 4 columnas, y desde el cursor caben 3"),
        ([["15-19", 5], ["20-24", 6]], "«15-19», en la línea 1, no es un número"),
        (["12", "3.4", "5,6.7.8"], "en la línea 3, no es un número"),
    ],
)
def test_a_block_that_cannot_be_right_changes_nothing(drive, rows, said):
    screen = play(drive, NEW_GRID, pasted(rows))
    assert said in words(screen) and row(screen, "20-24") == ["·"] * 3


def test_what_does_not_fit_is_told(drive):
    screen = play(drive, NEW_GRID, pasted([*FERTILITY["women"], 14214]))
    assert "No caben y quedan fuera: 1, desde la cifra 14214" in words(screen)


def test_one_number_is_as_if_typed_and_a_block_is_in_the_draft(drive):
    assert row(play(drive, NEW_GRID, "1", pasted([234]), "<Down>"), "15-19")[0] == "1234"
    play(drive, "211B<Enter>13", pasted(FIGURES))
    play(drive, "214", TO_THE_END)
    assert stored(drive, "B.FAD") == FERTILITY


def test_a_tab_parts_two_figures_where_a_paste_comes_as_keys(drive):
    assert row(play(drive, NEW_GRID, "3487<Tab>811<Tab>359<Down>"), "15-19") == [
        "3487",
        "811",
        "359",
    ]


@needs_pty
def test_a_paste_through_a_terminal(drive):
    with RealTerminal(drive) as terminal:
        terminal.type(NEW_GRID)
        terminal.wait_for("terminar")
        terminal.process.send(f"\x1b[200~{pasted(FIGURES).data}\x1b[201~".encode())
        terminal.type(TO_THE_END)
        terminal.wait_for("Se grabó")
    assert stored(drive) == FERTILITY


BY_COLUMNS = [n for column in zip(*FIGURES, strict=True) for n in column]


@pytest.mark.parametrize(
    ("content", "marks", "way"),
    [
        (
            " 1 \r\n" + "".join(f" {n} \r\n" for n in BY_COLUMNS) + "\x1a",
            "<Down><Enter><End><Enter>",
            "1",
        ),
        (
            '"PAÍS",' + ",".join(f"{n}#" for each in FIGURES for n in each),
            "<Enter><End><Enter>",
            "2",
        ),
        (
            "\0\xff".join(f"{n / 1000:.3f}D+03" for n in BY_COLUMNS),
            "<End><Enter><Home><Enter>",
            "1",
        ),
    ],
    ids=["PRINT", "WRITE", "binary"],
)
def test_figures_poured_from_a_1986_data_file(drive, content, marks, way):
    (drive / "VIEJO.FAD").write_bytes(content.encode("cp437", "replace"))
    play(drive, "213VIEJO<Enter>2", "A<Enter>13", "<F6>", marks, way, TO_THE_END)
    assert stored(drive) == FERTILITY


def test_a_listing_gives_back_its_inputs(examples):
    (examples / "PF.FAL").write_text(
        pandem("run", examples / "PF.FAD", "--classic").out, "cp437", "replace"
    )
    to_the_file = NEW_GRID + "<Ctrl-F>B:PF.FAL<Enter>"
    in_the_heading = "<Right>" * 3  # the version of 1985, its year, and the title's
    marks = in_the_heading + "<Enter>" + "<Down>" * 6 + "<Right><Right><Enter>"
    play(examples, to_the_file, marks, "2", TO_THE_END)
    assert stored(examples) == FERTILITY


def test_only_the_rectangle_between_the_marks(drive):
    lines = (
        f"{age}-{age + 4} {w:6} {c:6} {b:5}  0.1234\n" for age, w, c, b in rows_of(FERTILITY)[1:]
    )
    (drive / "L.TXT").write_text("".join(lines))
    marks = "<Enter><Right><Right>" + "<Down>" * 6 + "<Enter>"
    play(drive, NEW_GRID, "<F6>B:L.TXT<Enter>", marks, "3", TO_THE_END)
    assert stored(drive) == FERTILITY


def test_a_file_without_numbers_and_classic(drive):
    (drive / "L.TXT").write_bytes(b"\x01\x02 nada")
    assert "L.TXT no tiene cifras" in play(drive, NEW_GRID, "<F6>B:L.TXT<Enter>")
    assert "terminar" in play(drive, NEW_GRID, "<F6>", classic=True)
