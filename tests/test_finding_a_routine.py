"""By the data that someone has, and by name."""

import pytest
from driving import play

from pandem.catalog import BY_ID
from pandem.forms.origins import ORIGINS, Origin
from pandem.language import use_language
from pandem.workflows.finding import allowed_by, named


def allowed(had):
    return {entry.id for entry in allowed_by(had)}


@pytest.mark.parametrize(
    ("had", "more", "gained"),
    [
        (Origin(0), Origin.AGES, "age-sex"),
        (Origin.CHILDREN_BORN, Origin.RECENT_BIRTHS, "pf-ratio"),
        (Origin.CHILDREN_BORN, Origin.REGISTERED_BIRTHS, "pf-ratio"),
        (Origin.CHILDREN_BORN, Origin.CHILDREN_SURVIVING, "child-mortality"),
        (Origin.CHILDREN_BORN, Origin.SECOND_CENSUS, "parity-increments"),
        (Origin.AGES, Origin.MOTHER_ALIVE, "maternal-orphanhood"),
        (Origin.AGES, Origin.DEATHS, "growth-balance"),
        (Origin.AGES, Origin.DEATHS, "life-table"),
        (Origin.AGES, Origin.SECOND_CENSUS, "intercensal-survival"),
        (Origin.SECOND_CENSUS, Origin.DEATHS, "two-census-coverage"),
        (Origin.AGES, Origin.MARITAL_STATUS, "singulate-mean-age"),
        (Origin.SPOUSE_ALIVE, Origin.DURATION, "widowhood-duration"),
    ],
)
def test_one_more_kind_of_data_allows_another_routine(had, more, gained):
    assert allowed(had) < allowed(had | more)
    assert gained in allowed(had | more) - allowed(had)


def test_all_the_data_allow_every_routine_and_each_kind_serves_for_some():
    everything = ~Origin(0)
    assert set(ORIGINS) == set(Origin) and allowed(everything) == set(BY_ID)
    spare = {kind for kind in Origin if allowed(everything & ~kind) == set(BY_ID)}
    assert spare == {
        Origin.AGES,
        Origin.RECENT_BIRTHS,
    }  # one is implied, and registers do for the other


def test_without_data_there_is_no_routine():
    assert allowed_by(Origin(0)) == []


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("ORFANDAD pat", "paternal-orphanhood"),
        ("badry", "el-badry"),
        ("nupcialidad mcneil", "model-nuptiality"),
        ("own-children", "own-children"),
        ("distribucion de muertes", "death-distribution"),
        ("brd", "death-distribution"),
    ],
)
def test_a_name_in_any_case_and_without_accents(text, first):
    assert named(text)[0].id == first


def test_names_are_those_of_the_language():
    use_language("en")
    assert named("widowhood")[0].id == "female-widowhood" and named("zzz") == []


def test_the_finder_leads_into_a_routine(drive):
    listed = play(drive, "75<Down><Down><Down><Space><Down><Space><Enter>")
    assert "Mortalidad infantil y juvenil" in listed and "Orfandad" not in listed
    opened = play(drive, "75<Enter><Enter>")
    assert "PANDEM > Análisis de la población" in opened and "ingresar datos nuevos" in opened


@pytest.mark.parametrize("menu", ["", "2", "34", "21", "6", "7"])
def test_search_from_any_menu(drive, menu):
    assert "PANDEM > Orfandad paterna" in play(drive, menu, "<F8>paterna<Enter>")
    assert "MENÚ PRINCIPAL" in play(drive, menu, "<Ctrl-B>paterna<Enter>0")
    assert play(drive, menu, "<F8>zzz<Enter><Esc>") == play(drive, menu)


def test_no_search_where_typing_would_be_lost_nor_in_1986(drive):
    assert play(drive, "211A<Enter>B<F8>") == play(drive, "211A<Enter>B")
    assert play(drive, "<F8>", classic=True) == play(drive, "", classic=True)
