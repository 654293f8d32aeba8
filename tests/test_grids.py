import pytest
import tall_routine
from driving import document, play, until, words

from pandem import catalog

NEW_GRID = "211A<Enter>13"
OLD_GRID = "212PF<Enter><Enter><Enter>"
SAVE = "<Enter>2<Enter><Enter>"


def row(screen, label):
    lines = (line.strip("║ ") for line in screen.split("\n"))
    return next(line for line in lines if line.startswith(label)).split()


def women(drive):
    return document(drive / "PF.FAD")["tables"]["fertility"]["women"]


def test_an_arrow_stores_and_moves_and_at_an_edge_stays(drive):
    screen = play(drive, NEW_GRID, "1<Up>2<Left><Right>3<Right>4<Right><Down>5<Down>")
    assert row(screen, "15-19") == ["15-19", "2", "3", "4"]
    assert row(screen, "Total") == ["Total", "2", "3", "9"]
    assert "Hijos nacidos, 25-29:" in screen


def test_a_decimal_comma_backspace_and_escape(examples):
    play(examples, OLD_GRID, "3487,5<Down>29x<Backspace>61<Down>77<Esc><Down>1<Backspace>", SAVE)
    assert women(examples)[:4] == [3487.5, 2961, 2253, 1766]


@pytest.mark.parametrize("key", ["<Down>", "<Enter>"])
@pytest.mark.parametrize("typed", ["12x", "1.234.567", "nan", "1e20"])
def test_what_is_not_a_number_is_refused_in_its_cell(examples, typed, key):
    screen = play(examples, OLD_GRID, typed, key)
    assert f"Mujeres, 15-19: {typed}" in screen
    assert "no es un número" in screen or "demasiado grande" in screen
    assert row(screen, "15-19")[1] == "3487"
    play(examples, OLD_GRID, typed, key, "3500", SAVE)
    assert women(examples)[0] == 3500


def test_a_point_that_may_mean_thousands_is_pointed_out(drive):
    assert "«3.487» se leyó con decimales" in play(drive, NEW_GRID, "3.487<Down>")


def test_corregir_returns_to_the_grid_even_if_it_is_unfinished(drive):
    screen = play(drive, NEW_GRID, "5<Enter>71<Down>6<Down>")
    assert (row(screen, "15-19")[1], row(screen, "20-24")[1]) == ("5", "6")


@pytest.mark.parametrize(
    ("keys", "cell", "cause"),
    [
        (OLD_GRID + "<Down><Down>0<End>", "Mujeres, 25-29", "No hay mujeres en este grupo"),
        (OLD_GRID + "<Down><Right><Delete><Home>", "Hijos tenidos, 20-24", "Falta la cifra"),
        (OLD_GRID + "-4<Right>", "Mujeres, 15-19", "La cifra no puede ser negativa"),
        (
            "232HONDURAS" + "<Enter>" * 6 + "<Down>3000<Down>",
            "Actualmente vivos, 20-24",
            "Hay más hijos vivos que nacidos vivos",
        ),
        (
            "122LIMITE" + "<Enter>" * 10 + "2<Down>1,5<End>",
            "q(x,n), 10-14",
            "Una proporción no puede ser mayor que 1",
        ),
    ],
    ids=["no-women", "empty", "negative", "surviving", "probability"],
)
def test_impossible_data_put_the_cursor_on_the_cell_and_say_why(examples, keys, cell, cause):
    assert f"{cell}: {cause}" in play(examples, keys, "<Enter>2")
    assert f"{cell}: 77" in play(examples, keys, "<Enter>277")


def test_a_part_is_not_blamed_for_cells_of_the_next(drive):
    first_part = until("age-sex", "9640")
    assert "Falta" not in play(drive, first_part)
    assert "Hombres, 75-79:" in play(drive, first_part, "<Left><Up>")
    assert "Hombres, 80 y más: Falta la cifra" in play(drive, first_part, "9640<Enter>2")


@pytest.mark.parametrize(
    ("keys", "heads", "cells"),
    [
        ("112<Enter>67<Enter>", "12-26 27-41 42-56 57 y más", 56),
        ("10<Enter>29<Enter>", "0-14 15 y más", 30),
        ("23<Enter>20<Enter>", "3 y más", 5),
    ],
)
def test_columns_of_fifteen_skip_a_part_without_cells(drive, keys, heads, cells):
    keys = "111A<Enter>221" + keys
    assert heads in words(play(drive, keys))
    if full := cells // 15:
        keys += "<Home><Right>".join(["1<Down>" * 15] * full) + "<Enter>2"
    if cells % 15:
        keys += "1<Down>" * (cells % 15) + "<Enter>2"
    play(drive, keys, "<Enter><Enter>")
    assert document(drive / "A.AND")["tables"]["population"]["female"] == [1] * cells


def test_a_wide_grid_scrolls_sideways(drive):
    keys = "111A<Enter>21210<Enter>140<Enter>" + "12345678<Right>" * 9
    screen = play(drive, keys)
    assert "120-134" in screen
    assert "◄" in screen
    assert "0-14" in play(drive, keys, "<Left>" * 9)


def test_a_hundred_rows_scroll_under_a_fixed_header(drive, monkeypatch):
    monkeypatch.setattr(catalog, "ENTRIES", [*catalog.ENTRIES, tall_routine.ENTRY])
    keys = "131A<Enter>" + "".join(f"{1000 + age}<Down>" for age in range(60))
    screen = play(drive, keys)
    assert row(screen, "Edad") == ["Edad", "Hombres", "Mujeres"]
    assert row(screen, "59") == ["59", "1059", "·"]
    assert row(screen, "Total") == ["Total", "61770", "0"]
    assert "1000" not in screen
    assert "▲" in screen
    assert "▼" in screen
    assert row(play(drive, keys, "<Home>"), "0") == ["0", "1000", "·"]
