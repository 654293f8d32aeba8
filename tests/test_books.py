"""The screens of long tables: the list of areas, the index of grids, and their ways out."""

import shutil

import numpy as np
import pytest
from driving import document, example_of, pandem, play, result, screens, words

from pandem.shipped import EXAMPLES

ROUTINE = "projection-cohort-ratios"
OPTIONS = "4221A<Enter>2010.3 2020.3<Enter>2020<Enter>2030<Enter>11"
NEW = OPTIONS + "Norte<Enter>Sur<Enter><Enter>"
OLD_AREAS = "4222A<Enter>" + "<Enter>" * 5
OLD = OLD_AREAS + "<Enter>"
FINISH = "0<Enter><Enter>"


@pytest.fixture
def stored(drive):
    return shutil.copy(example_of(ROUTINE), drive / "A.PCD")


def censuses(drive):
    return document(drive / "A.PCD")["tables"]["censuses"]


def under_the_cursor(screen):
    return words(next(line for line in screen.splitlines() if "►" in line)).removeprefix("►")


def test_areas_are_typed_or_pasted_and_none_is_listed_twice(drive):
    pasted = "<Paste>Sur<Tab>12<Enter>Norte<Enter><Enter>  Río   Alto <Enter></Paste>"
    *earlier, last = map(words, screens(drive, OPTIONS, "Norte<Enter><Enter>", pasted))
    assert any("Hacen falta al menos 2 áreas" in screen for screen in earlier)
    assert "Norte Sur ►Río Alto Otra área" in last
    assert "«Norte» ya está en la lista" in last


def test_a_renamed_area_keeps_its_figures_and_its_place(drive, stored):
    before = censuses(drive)
    taken, renamed = "<Down><F2><Delete>Sierra<Enter>", "<F2><Delete>Litoral<Enter>"
    shown = screens(drive, OLD_AREAS, taken, renamed, "<Enter>", FINISH)
    assert any("«Sierra» ya está en la lista" in screen for screen in shown)
    names = ["Litoral" if name == "Costa" else name for name in before["area"]]
    assert censuses(drive) == {**before, "area": names}


def test_an_area_is_removed_only_after_asking(drive, stored):
    before = censuses(drive)
    play(drive, OLD_AREAS, "<Delete>0", "<Down><Delete>1", "<Enter>", FINISH)
    kept = np.array(before["area"]) != "Costa"
    assert censuses(drive) == {key: np.array(own)[kept].tolist() for key, own in before.items()}


def test_the_index_tells_what_is_filled_and_opens_at_the_first_grid_that_is_not(drive, stored):
    index = play(drive, OLD_AREAS, "Selva<Enter><Enter>")
    assert under_the_cursor(index) == "Censos: Selva, censo 1 vacío"
    assert "Censos: Sierra, censo 2 completo" in words(index)
    index = words(play(drive, NEW, "<Enter>5<Down>6<F2>"))
    assert "►Censos: Norte, censo 1 2 de 34" in index
    assert "Nacimientos del área mayor, por quinquenio opcional" in index


@pytest.mark.parametrize(
    ("keys", "entry"),
    [
        ("<End>", "Estructura de la fecundidad"),
        ("SUR", "Censos: Sur, censo 1"),
        ("poblacion", "Población del área mayor: 2020"),
        ("2030", "Población del área mayor: 2030"),
        ("2025<Backspace><Backspace>3", "Población del área mayor: 2030"),
    ],
)
def test_the_index_jumps_and_searches(drive, keys, entry):
    assert under_the_cursor(play(drive, NEW, keys)).startswith(entry)


def test_the_page_keys_keep_what_was_typed_and_stop_at_the_ends(drive):
    shown = screens(drive, NEW, "<Enter>123<PgDn>456<PgUp><PgUp>", "<PgDn>" * 12)
    first = [words(screen) for screen in shown if "Norte, censo 1 (1 de 10)" in screen]
    second = [words(screen) for screen in shown if "Norte, censo 2 (2 de 10)" in screen]
    assert "Total 123 0" in first[-1] and "Total 456 0" in second[-1]
    assert "(10 de 10)" in shown[-1]


def test_half_done_data_are_saved_refused_and_gone_on_with(drive):
    assert "Se grabó B:A.PCD" in play(drive, NEW, "sur<Enter>77<F5>")
    refused = pandem("run", drive / "A.PCD")
    assert refused.status == 1 and "Falta la cifra" in refused.err
    assert "Censos: Sur, censo 1 1 de 34" in words(play(drive, OLD))


def test_a_draft_comes_back_with_its_areas_and_cells(drive):
    play(drive, NEW, "<Enter>11<PgDn><PgDn>22<Right>33<Down><Ctrl-C>")
    shown = list(map(words, screens(drive, "4224", "sur<Enter>")))
    assert "Norte, censo 1 1 de 34 Censos: Norte, censo 2 vacío" in shown[-2]
    assert "0-4 22 33" in shown[-1]


def test_a_refusal_leads_to_its_grid_and_cell(drive, stored):
    emptied = "costa<Down><Enter><Right><Down><Down>0<F2>"
    shown = screens(drive, OLD, emptied, "<End>0")
    assert "Censos: Costa, censo 2 (4 de" in shown[-1]
    assert "Mujeres, Costa, censo 2, 10-14: No hay nadie" in words(shown[-1])
    play(drive, "42240", "999<F2>", FINISH)
    assert censuses(drive)["female"][3 * 17 + 2] == 999


def test_a_grid_is_not_left_by_enter_while_a_cell_of_its_own_is_refused(drive):
    screen = words(play(drive, NEW, "sur<Enter>-5<Enter>2"))
    assert "(3 de 10)" in screen and "Hombres, Sur, censo 1" in screen and "Norte" not in screen


def test_census_dates_are_typed_as_days(drive):
    wrong = "4221A<Enter>31/02/2010 20/04/2020<Enter>"
    backwards, right = "<Delete>1/1/2020 1/1/2010<Enter>", "<Delete>20/4/2010 02/07/2020<Enter>"
    shown = screens(
        drive, wrong, backwards, right, "2020<Enter>2030<Enter>11a<Enter>b<Enter><Enter><F5>"
    )
    assert all(
        any(said in words(s) for s in shown) for said in ("no es una fecha", "menor a mayor")
    )
    assert document(drive / "A.PCD")["options"]["census_dates"] == [2010.299, 2020.5]


def test_f7_brings_the_censuses_to_the_list_and_the_whole_parent_to_a_grid(drive):
    for name in "MEDIA.PND", "REGIONES.PDD":
        shutil.copy(EXAMPLES / name, drive)
    options = OPTIONS.replace("2030", "2050")
    shown = screens(drive, options, "<F7><Enter><Enter>", "<Enter><F7>media<Enter><F2>", FINISH)
    assert any("Se tomó de MEDIA.PND" in s and "área mayor: 2020 (7 de" in s for s in shown)
    taken = pandem("run", drive / "A.PCD", "--format", "json").json
    assert taken["tables"] == result(ROUTINE)["tables"]
    assert [note["code"] for note in taken["notes"]] == ["taken-from"] * 2


def test_leaving_the_program_at_an_index_with_optional_grids(drive):
    assert "Factores K que cambian: Sur" in play(drive, NEW.replace(">11N", ">12N"))
