"""Every branch of the routines' questions, and the ways back through them."""

import random
import shutil

import pytest
from driving import (
    ADDED,
    COMPUTABLE,
    OF_1986,
    assert_close,
    case_file,
    changed,
    document,
    example_of,
    keys,
    nan,
    pandem,
    play,
    result,
    screens,
    until,
    words,
)
from tables import figures
from typist import Typist

from pandem.catalog import BY_ID
from pandem.forms.document import from_document
from pandem.language import as_typed
from pandem.report.record import record
from pandem.tui.program import run_program
from pandem.tui.replay import ScriptedTerminal

DESTINATION = "solo en pantalla"


def grid(case, columns, rows):
    """Keys that type those cells of a case, a column at a time, and continue."""
    (table,) = document(case_file(case))["tables"].values()
    typed = [
        "".join(f"{as_typed(table.get(key, [nan] * 99)[row])}<Down>" for row in rows)
        for key in columns.split()
    ]
    return "<Home><Right>".join(typed) + "<Enter>2"


def life_table(case, five, end, under_five, from_five):
    parts = [grid(case, under_five, range(five))]
    return "".join(parts + [grid(case, key, range(five, end)) for key in from_five.split()])


def counts_corrected(case):
    return "211.1<Enter>280<Enter>122123" + life_table(case, 2, 18, "qx", "population deaths")


def rates_given_factors(case):
    answers = "111,25<Enter>280<Enter>11.3<Enter>11.4<Enter>2668000<Enter>"
    return answers + life_table(case, 2, 18, "qx", "mx")


def two_probabilities(case):
    sets = life_table(case, 2, 19, "qx_1", "qx_1") + life_table(case, 2, 19, "qx_2", "qx_2")
    return "40.7<Enter>285<Enter>22214" + sets


STATUS = "not_widowed widowed single_women ever_married_women single_men ever_married_men"
FERTILITY = "women children_ever_born births"
TYPED = {
    "life-table/counts-corrected": counts_corrected,
    "life-table/rates-given-factors": rates_given_factors,
    "life-table/two-probabilities": two_probabilities,
    "life-table/counts-single-years": lambda case: (
        "22175<Enter>22312" + life_table(case, 5, 20, "qx", "population deaths")
    ),
    "life-table/probabilities-coale-demeny": lambda case: (
        "3280<Enter>32245" + life_table(case, 2, 18, "qx", "qx")
    ),
    "age-sex/total-and-men": lambda case: (
        "11220<Enter>80<Enter>"
        + "".join(
            grid(case, sex, rows) for sex in ("both", "male") for rows in (range(15), (15, 16))
        )
    ),
    "pf-ratio/registers-p3": lambda case: "22" + grid(case, FERTILITY, range(7)),
    "pf-ratio/bangladesh-1974": lambda case: "1471315944<Enter>" + grid(case, FERTILITY, range(7)),
    "pf-ratio/bangladesh-1974-weighted": lambda case: "15<Enter>" + grid(case, FERTILITY, range(7)),
    "first-births/registers-3-to-5": lambda case: (
        "2325" + grid(case, "women mothers births first_births", range(7))
    ),
    "child-mortality/brazil-1970-direct": lambda case: (
        "321411"
        + grid(case, "proportion_dead", (1, 2, 3))
        + "0.1223<Right>0.3998<Enter>241970.67<Enter>"
    ),
    "maternal-orphanhood/births-all-families": lambda case: (
        "2" + grid(case, "mother_alive mother_dead births", range(7)) + "1983.75<Enter>25<Enter>"
    ),
    "male-widowhood/smam-computed-all-families": lambda case: (
        "2" + grid(case, STATUS, range(9)) + "1976.5<Enter>5<Enter>"
    ),
}


def stored_result(drive, entry):
    return pandem("run", drive / f"A.{entry.data_extensions[0]}", "--format", "json").json


@pytest.mark.parametrize("case", TYPED)
def test_a_case_typed_through_the_screens(drive, case):
    entry = BY_ID[case.split("/")[0]]
    assert DESTINATION in play(drive, f"{entry.keys}1A<Enter>", TYPED[case](case), "<Enter><Enter>")
    assert stored_result(drive, entry) == result(case)


@pytest.mark.parametrize("routine", ADDED)
def test_a_later_routines_example_typed_through_the_screens(drive, routine):
    entry = BY_ID[routine]
    typist = Typist(entry.load(), from_document(changed(routine), entry.load().form))
    assert DESTINATION in play(drive, f"{entry.keys}1A<Enter>", typist.keys())
    assert_close(figures(stored_result(drive, entry)), figures(result(routine)))


@pytest.mark.parametrize("case", COMPUTABLE)
def test_a_conversation_leaves_old_data_with_their_result(case):
    routine = BY_ID[case.split("/")[0]].load()
    data = Typist(routine, from_document(changed(case), routine.form)).data
    assert figures(record("", routine.run(data))) == figures(result(case))
    assert sum(option.extra for option in data.form.options) <= 9


@pytest.mark.parametrize(
    ("case", "classic"),
    [(case, n % 2 == 1) for n, case in enumerate(COMPUTABLE) if case.split("/")[0] in OF_1986]
    + [(routine, False) for routine in ADDED],
)
def test_modifying_offers_every_earlier_answer(drive, case, classic):
    entry = BY_ID[case.split("/")[0]]
    path = shutil.copy(case_file(case), drive / f"A.{entry.data_extensions[0]}")

    def keep_everything():
        yield from keys(f"{entry.keys}2A<Enter>")
        for _ in range(50):
            if DESTINATION in terminal.screen():
                return
            screen = terminal.screen()
            yield from keys(
                "2" if "2 continuar" in screen else "0" if "0  terminar" in screen else "<Enter>"
            )

    shown = []
    terminal = ScriptedTerminal(keep_everything(), shown.append)
    run_program(terminal, str(drive), classic=classic)
    assert DESTINATION in shown[-1]
    stored, expected = stored_result(drive, entry), result(case)
    assert (stored["values"], stored["tables"]) == (expected["values"], expected["tables"])
    assert document(path)["title"] == document(case_file(case))["title"]


def test_three_times_no_asks_again(drive):
    screen = play(drive, "111A<Enter>222")
    assert "Hace falta al menos una población" in screen
    assert "Entrega Hombres" not in screen
    assert "edades simples" in play(drive, "111A<Enter>222", "122")


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ("111A<Enter>21220<Enter>82<Enter>", "múltiplo de 5"),
        ("111A<Enter>212150<Enter>51<Enter>", "al menos dos edades"),
        ("111A<Enter>212250<Enter>10<Enter>", "al menos dos edades"),
        ("111A<Enter>21211,5<Enter>", "número entero"),
        ("111A<Enter>2121<Enter>", "Falta este dato"),
        ("121A<Enter>42<Enter>", "entre 0 y 1"),
        ("121A<Enter>3175<Enter>2215", "Esa fórmula es para 80 y más, y esta tabla termina en 75"),
        ("121A<Enter>3175<Enter>221770<Enter>", "mayor que 75"),
        ("221A<Enter>132", "no puede ser anterior"),
    ],
)
def test_an_answer_that_cannot_be_is_asked_again(drive, keys, said):
    assert said in words(play(drive, keys))


def test_esc_steps_back_and_loses_no_cell(drive):
    typed = until("age-sex", "# two title")
    back_to_the_grouping = "<Esc>" * 7
    assert "► 2 Entrega edades quinquenales" in play(drive, typed, back_to_the_grouping)
    single_years = back_to_the_grouping + "1<Enter><Enter>"
    assert "237920" not in play(drive, typed, single_years)
    play(
        drive, typed, single_years, "<Esc><Esc><Esc>2<Enter><Enter>", "<Enter>2" * 4, "<Enter>" * 2
    )
    assert document(drive / "QUINQ.AND")["tables"] == document(case_file("age-sex"))["tables"]


def test_a_new_open_age_keeps_the_closed_groups_only(examples):
    screen = play(examples, "112QUINQ" + "<Enter>" * 6 + "85<Enter>")
    assert "9640" in screen
    assert "9340" not in screen


def test_a_refusal_found_by_computing_leads_to_its_question(examples):
    no_young_births = "212PF<Enter><Enter><Enter><Right><Right>0<Down>0<Down>0<Enter>2"
    screen = play(examples, no_young_births)
    assert "no dan un factor" in screen
    assert "► 3 (P2/F2+P3/F3)/2" in screen
    assert "Mujeres, 15-19:" in play(examples, no_young_births, "<Enter>")


@pytest.mark.parametrize(
    ("case", "keys", "shown"),
    [
        ("pf-ratio/no-women", "1766<Enter>2", "Mujeres, 30-34: No hay mujeres"),
        ("paternal-orphanhood/no-mean-age", "30.6<Enter><Enter><Enter>", "M="),
        ("life-table/formula-for-another-age", "2<Enter>2<Enter>2", "Según Ortega"),
    ],
)
def test_processing_refused_data_leads_to_their_correction(drive, case, keys, shown):
    entry = BY_ID[case.split("/")[0]]
    shutil.copy(case_file(case), drive / f"A.{entry.data_extensions[0]}")
    assert shown in words(play(drive, f"{entry.keys}3A<Enter>"))
    assert DESTINATION in play(drive, f"{entry.keys}3A<Enter>", keys, "<Enter><Enter>")
    assert "values" in stored_result(drive, entry)


def test_a_refused_option_without_a_question_is_asked_for(examples):
    path = examples / "MUERTES.BRD"
    path.write_text(path.read_text("utf-8") + "[options]\nyears = 0\n", "utf-8")
    assert "Debe ser mayor que 0" in words(play(examples, "283MUERTES<Enter>"))
    play(examples, "283MUERTES<Enter>3<Enter><Enter><Enter>")
    assert document(path)["options"] == {"years": 3}


def test_death_distribution_shows_old_data_before_processing_them(examples):
    assert "870377" in play(examples, "283MUERTES<Enter>")
    for key in "39":
        assert "N(x+)" in play(examples, f"283MUERTES<Enter>2{key}")
    assert "Título" in play(examples, "283MUERTES<Enter>1<Enter>2")


@pytest.mark.parametrize("key", ["<F4>", "<Ctrl-O>"])
def test_options_that_1986_did_not_ask_for(examples, key):
    screen = play(examples, f"123LIMITE<Enter>{key}12", "09<End>")
    assert "como las imprime el manual" in screen
    assert document(examples / "LIMITE.TMD")["options"]["constants"] == "manual"


def test_an_added_option_that_is_refused_is_not_stored(examples):
    assert "de 5 a 75" in words(play(examples, "283MUERTES<Enter>2<F4>510 80<Enter>"))
    assert "options" not in document(examples / "MUERTES.BRD")


def test_all_families_show_one_at_a_time(examples):
    keys = "252PADRES<Enter><Enter>2<Enter><Enter>5<Enter><Enter><Enter>9"
    shown = screens(examples, keys, "x7<Enter><Space>")
    for screen, family in zip(shown[-5:], ["Norte", "Sur", "Este", "Oeste"], strict=False):
        assert f"Modelo {family}" in screen
    assert "3 procesar" in shown[-1]
    assert "3 procesar" in play(examples, keys, "<Esc>")


def test_a_listing_scrolls_both_ways_and_hides_the_basic_data(examples):
    assert "3487" not in play(examples, "213PF<Enter>9")
    assert "hay avisos al pie" in play(examples, "213PF<Enter>9")
    assert "Las razones P/F suben" in play(examples, "213PF<Enter>9<PgDn>")
    assert "WHIPPLE" not in play(examples, "113SIMPLES<Enter>9<Down><Up><Left><F2>")
    assert "WHIPPLE" in play(examples, "113SIMPLES<Enter>9" + "<PgDn>" * 3)
    huge = "112QUINQ" + "<Enter>" * 7 + "123456789012345" + "<Enter>2" * 4 + "<Enter><Enter>9"
    assert "►" in play(examples, huge)
    assert "104.04" not in play(examples, huge)
    assert "104.04" in play(examples, huge, "<Right>" * 3)


@pytest.mark.parametrize("entry", BY_ID.values(), ids=lambda entry: entry.id)
def test_random_keys_never_break_a_screen_or_store_unusable_data(drive, entry):
    keys = [
        *"1122334599",
        *["<Enter>"] * 9,
        "<Down>",
        "<Down>",
        "<Esc>",
        "<Right>",
        "<Delete>",
        "<F4>",
    ]
    shutil.copy(example_of(entry.id), drive)
    pressed = random.Random(entry.id).choices(keys, k=80 if entry.added else 150)
    assert "╔═ PANDEM" in play(drive, f"{entry.keys}2<Down><Enter>", *pressed)
    assert pandem("run", *drive.glob("[A-Z]*.??D")).status == 0
