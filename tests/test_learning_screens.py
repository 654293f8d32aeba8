"""F1, and a listing's steps, charts and other ways; the guided lesson."""

import pytest
from driving import case_file, document, example_of, pandem, play, result, screens, words
from tables import FERTILITY, MEN, rows_of, save

from pandem import help
from pandem.catalog import ENTRIES
from pandem.tui.first_lesson import _STOPS

LISTING, BALANCE = "213PF<Enter>9", "283MUERTES<Enter>29"


def listing_of(entry):
    name = example_of(entry.id).stem
    return f"{entry.keys}3{name}<Enter>" + "2" * entry.load().manner.reviews_old_data + "9"


@pytest.mark.parametrize(
    ("keys", "page", "key"),
    [
        ("", "program", "main-menu"),
        ("21", "program", "data-menu"),
        ("211", "program", "file-name"),
        ("211A<Enter>", "pf-ratio", "births_source"),
        ("211A<Enter>13<Right>", "pf-ratio", "children_ever_born"),
        ("111A<Enter>1221", "age-sex", "first_age"),
        ("121A<Enter>", "life-table", "input"),
        ("212PF<Enter><Enter><Enter><Enter>2", "program", "title"),
        ("213PF<Enter>", "program", "destination"),
        ("213PF<Enter><F4>1", "pf-ratio", "population"),
        (LISTING + "<F2>", "program", "steps"),
        (LISTING + "<F3>", "program", "chart"),
        (LISTING + "<F4>", "program", "another-way"),
        (LISTING + "<F5>", "program", "export"),
        ("61", "program", "drive"),
        ("62", "program", "file-picker"),
        ("7", "program", "learn"),
        ("9", "program", "settings"),
    ],
)
def test_f1_explains_what_is_under_the_cursor_and_changes_nothing(examples, keys, page, key):
    text = help.page(page).entry(key).text.replace("`", "").replace("**", "")
    assert text[:60] in words(play(examples, keys, "<F1>"))
    assert play(examples, keys, "<Ctrl-A><Space>") == play(examples, keys)


def test_f1_in_a_listing_explains_each_result(examples):
    assert help.page("pf-ratio").entry("fertility_rate").text[:50] in words(
        play(examples, LISTING, "<F1><Down>")
    )
    assert "Qué estima" in play(examples, LISTING, "<F1><Enter>")


def test_classic_has_none_of_these_keys(examples):
    assert play(examples, LISTING, "<F1><F2><F3><F4>", classic=True) == play(
        examples, LISTING, classic=True
    )
    assert "Diagnóstico" not in pandem("run", examples / "PF.FAD", "--classic").out


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry.id)
def test_every_routine_has_steps_charts_and_a_diagnosis(examples, entry):
    shown = screens(examples, listing_of(entry), "<F2><Right><Space>", "<F3><Right><Esc>", "<End>")
    assert len({screen for screen in shown if "PASO A PASO" in screen}) == 2
    assert any("┬" in screen for screen in shown)
    path = example_of(entry.id)
    assert entry.added or "Diagnóstico\n• " in pandem("run", path).out
    assert "<svg" in pandem("run", path, "--format", "html").out
    for size in [(40, 12)] if entry.added else [(40, 12), (200, 60)]:
        assert "╔═ PANDEM" in play(examples, listing_of(entry), "<F3><Right><Right>", size=size)


def test_explain_for_a_row(examples):
    run = "run", examples / "PF.FAD", "--explain"
    assert "P(i) = H(i) / M(i) = 6556 / 2253 = 2.9099" in words(pandem(*run).out)
    for row in "40", "40-44", "40 a 44":
        assert "= 7771 / 1198 = 6.4866" in pandem(*run, "--row", row).out
    assert pandem(*run, "--format", "json").json["steps"][0]["filled"] == "6556 / 2253"
    assert "6556 / 2253" in pandem(*run, "--format", "html").out
    assert pandem(*run, "--row", "41").status == pandem(*run, "--format", "csv").status == 2


def test_each_of_many_areas_has_its_own_steps_and_chart(tmp_path):
    rows = rows_of(FERTILITY)
    body = [
        [name, age, factor * women, children, factor * births]
        for name, factor in (("A", 1), ("B", 2))
        for age, women, children, births in rows[1:]
    ]
    run = (
        "run",
        save(tmp_path, [["area", *rows[0]], *body]),
        "--routine",
        "pf-ratio",
        "--by",
        "area",
    )
    text = pandem(*run, "--explain").out
    assert text.index("6556 / 2253") < text.index("Área: B") < text.index("6556 / 4506")
    assert len(set(pandem(*run, "--format", "html").out.split("<svg")[1:])) == 4


def test_another_way_shows_both_and_stores_only_on_request(examples):
    tried, before = LISTING + "<F4><Down><Enter>1", (examples / "PF.FAD").read_bytes()
    assert "Fecundidad total corregida 6.0268 5.9517 -0.0751" in words(play(examples, tried))
    assert "6.0268" in play(examples, tried, "<Space>0")
    assert "5.9517" in play(examples, tried, "<Space>1")
    assert (examples / "PF.FAD").read_bytes() == before
    play(examples, tried, "<Space>1<F4><End><Enter>")
    assert document(examples / "PF.FAD")["options"]["factor"] == "p2"


def test_another_family_all_of_them_and_an_option_that_calls_for_another(examples):
    north = result("child-mortality", {"family": "north"})["tables"]["estimates"]["qx"][1]
    for key in "15":
        assert f"{north:.5f}" in play(examples, f"233HONDURAS<Enter>9<F4>modelo<Enter>{key}")
    asked = "123LIMITE<Enter>9<F4><End><Up><Up><Enter>"
    assert "B: Cálculo de L(x+): ingresa L(x+) directamente; L(x+): 9000" in words(
        play(examples, asked, "39000<Enter>")
    )
    assert "La fórmula de Ortega es para" in words(play(examples, asked, "1"))


def test_points_are_taken_in_and_out_on_the_chart(examples):
    values = result("death-distribution", {"fit_ages": [5, 10, *range(20, 80, 5)]})["values"]
    out = BALANCE + "<F3><Up><Up><Space>"
    assert (
        f"Cobertura: {values['completeness']:.4f}   Crecimiento: {values['growth_rate']:.4f}"
        in play(examples, out)
    )
    assert "[○]" in play(examples, out) and "[●]" in play(examples, out, "<Space>")
    assert f"{values['completeness']:.4f}" in play(examples, out, "<Enter><End>")
    assert f"{values['completeness']:.4f}" not in play(examples, out, "<Esc><End>")
    assert "al menos dos edades" in words(
        play(examples, BALANCE, "<F3>", "<Space><Up>" * 13, "<Space>")
    )


def test_the_completeness_lies_within_its_range():
    values = result("death-distribution")["values"]
    fits = [
        result("death-distribution", {"fit": fit, "fit_ages": list(range(first, last + 1, 5))})[
            "values"
        ]["completeness"]
        for fit in ("robust", "group-means", "least-squares")
        for first in (5, 15, 30)
        for last in (55, 65, 75)
    ]
    assert (values["completeness_low"], values["completeness_high"]) == pytest.approx(
        (min(fits), max(fits))
    )


def test_an_earlier_open_age_adds_the_last_groups():
    (table,) = document(case_file("death-distribution"))["tables"].values()
    summed = {
        key: [*column[:14], column[14] if key == "age" else sum(column[14:])]
        for key, column in table.items()
    }
    opened, short = (
        result("death-distribution", {"open_age": 70}),
        result("death-distribution", summed),
    )
    assert (opened["values"], opened["tables"]) == (short["values"], short["tables"])
    for age in 72, 85, 20:
        assert result("death-distribution", {"open_age": age})["error"]["column"] == "open_age"


def test_a_later_open_age_lengthens_the_grid_and_keeps_what_was_typed(drive):
    keys = "281A<Enter>" + f"{MEN[0]}<F4>685<Enter>0<Down>" + "<Down>".join(map(str, MEN[1:]))
    play(drive, keys, "<Home><Right>", "90<Down>" * 18, "<Enter>2<Enter><Enter>")
    assert document(drive / "A.BRD")["tables"]["population"]["population"] == MEN


def pressed(stop):
    return "".join(key if len(key) == 1 else f"<{key}>" for key in stop.keys.split())


def test_the_guided_lesson_runs_to_its_end_whatever_else_is_pressed(drive):
    shown = screens(drive, "71", *(f"x8<F5><F1><Space>{pressed(stop)}" for stop in _STOPS))
    for number in range(1, len(_STOPS) + 1):
        assert any(f"[{number}/{len(_STOPS)}]" in screen for screen in shown)
    assert any("LOS DOS RESULTADOS" in screen for screen in shown)
    assert "lección guiada" in shown[-1] and not list(drive.iterdir())
    assert "lección guiada" in play(drive, "7121<Esc>")


def test_the_lessons_and_the_guide_are_read_in_the_program(drive):
    assert help.lessons()[1].title[:40] in play(drive, "72<Down><Enter>").splitlines()[1]
    assert "Qué estima" in play(drive, "73<End><Up><Enter>")
    assert "El laboratorio inventa" in play(drive, "73<End><Enter>")
    play(drive, "74")
    assert pandem("replay", "b:leccion1.tec", "--drive", drive).status == 0
