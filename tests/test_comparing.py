"""`pandem compare`, and its screen."""

import csv
import io
import re
import zipfile

import pytest
import tomli_w
from driving import changed, pandem, play, result, screens, words

from pandem.shipped import EXAMPLES

FIVE = [
    EXAMPLES / n for n in ["HONDURAS.MOD", "HONDURAS.OMD", "PADRES.OPD", "VIUDAS.VED", "VIUDOS.VMD"]
]


def stored(folder, name, case, changes=None):
    (folder / name).write_text(tomli_w.dumps(changed(case, changes)), "utf-8")
    return folder / name


def compared(*arguments):
    return pandem("compare", *arguments, "--format", "json")


def codes(ran, kind="warnings"):
    return [notice["code"] for notice in ran.json[kind]]


def test_the_manuals_five_mortality_examples_are_in_one_picture():
    picture = pandem("compare", *FIVE).out.partition("Toda la mortalidad")[2].partition("└")[0]
    legend, _, points = picture.partition("┤")
    assert all(
        f"{letter} {path.name}" in legend for letter, path in zip("ABCDE", FIVE, strict=True)
    )
    assert set("ABCDEa") <= set(points)


def test_each_point_has_its_files_figures_and_its_source():
    children, adults = compared(*FIVE).json["tables"].values()
    own = result("child-mortality")["tables"]["estimates"]
    assert (children["date"], children["level"]) == (own["reference_date"], own["level"])
    assert children["q1"][0] == pytest.approx(own["qx"][0])
    assert children["q5"][3] == pytest.approx(own["qx"][3])
    assert set(children["file"]) == {"HONDURAS.MOD"} and children["group"][1] == "20-24"
    assert adults["e25"][:7] == pytest.approx(
        result("maternal-orphanhood")["tables"]["estimates"]["e25"]
    )
    assert dict(zip(adults["routine"], adults["sex"], strict=True)) == {
        "maternal-orphanhood": "female",
        "paternal-orphanhood": "male",
        "female-widowhood": "male",
        "male-widowhood": "female",
    }


def test_the_youngest_mothers_and_orphans_are_marked():
    children, adults = compared(*FIVE[:2]).json["tables"].values()
    assert list(map(bool, children["bias"])) == [True, *[False] * 6]
    assert list(map(bool, adults["bias"])) == [True, True, *[False] * 5]


def test_one_family_for_all(tmp_path):
    files = [FIVE[0], stored(tmp_path, "TODOS.OMD", "maternal-orphanhood", {"family": "all"})]
    mixed, alike = compared(*files), compared(*files, "--set", "family=north")
    assert "mixed-families" in codes(mixed) and "one-family" in codes(mixed, "notes")
    assert set(mixed.json["tables"]["adults"]["family"]) == {"west"}
    assert "mixed-families" not in codes(alike)
    north = result("child-mortality", {"family": "north"})["tables"]["estimates"]
    assert alike.json["tables"]["children"]["level"] == north["level"]
    assert compared(*files, "--set", "family=all").status == 2


def test_a_files_warnings_come_with_it_and_so_does_its_lack_of_a_date(tmp_path):
    ran = compared(stored(tmp_path, "A.FAD", "pf-ratio"))
    assert codes(ran) == ["ratios-rise", "no-date"] and ran.err.count("Aviso: A.FAD") == 2
    dated = compared(stored(tmp_path, "B.FAD", "pf-ratio", {"survey_date": 1980.5}))
    assert codes(dated) == ["ratios-rise"]
    total = result("pf-ratio")["values"]["total_fertility"]
    assert total in dated.json["tables"]["fertility"]["total_fertility"]


def test_files_that_give_nothing_are_named(tmp_path):
    bad = stored(tmp_path, "MAL.MOD", "child-mortality", {("women", 2): -1})
    ran = compared(FIVE[0], bad, tmp_path / "NADA.MOD", EXAMPLES / "QUINQ.AND")
    assert (ran.status, codes(ran), codes(ran, "notes")) == (
        3,
        ["file-refused"] * 2,
        ["nothing-dated"],
    )
    assert "MAL.MOD no da resultado" in ran.err
    alone = compared(EXAMPLES / "QUINQ.AND")
    assert (alone.status, alone.out) == (1, "")


def test_namesakes_in_two_folders_are_told_apart(tmp_path):
    twin = stored(tmp_path, "HONDURAS.MOD", "child-mortality")
    ran = compared(FIVE[0], twin, twin)
    assert len(set(ran.json["tables"]["children"]["file"])) == 2
    assert codes(ran, "diagnosis") == ["level-agrees"]
    assert codes(compared(*FIVE), "diagnosis") == ["level-differs"]


def test_every_format_has_the_table_and_those_that_can_the_charts(tmp_path):
    hostile = stored(tmp_path, "=1+1 & A.MOD", "child-mortality")
    for name in "c.html", "c.xlsx", "c.csv", "folder/":
        assert pandem("compare", hostile, *FIVE[1:], "--out", f"{tmp_path}/{name}").status == 0
    page = (tmp_path / "c.html").read_text("utf-8")
    assert page.count("<svg") == 5 and "A =1+1 &amp; A.MOD" in page
    with zipfile.ZipFile(tmp_path / "c.xlsx") as book:
        assert sum(bool(re.match(r"xl/charts/chart\d", name)) for name in book.namelist()) == 5
        assert not any(b"<f>" in book.read(name) for name in book.namelist())
    rows = list(csv.reader(io.StringIO((tmp_path / "c.csv").read_text("utf-8"))))
    assert rows[rows.index(["table", "children"]) + 2][:2] == ["A", "'=1+1 & A.MOD"]
    assert "q(5)" in (tmp_path / "folder" / "compare.txt").read_text("utf-8")


def test_the_screen_picks_files_draws_lists_and_exports(drive):
    for path in [*FIVE, EXAMPLES / "QUINQ.AND"]:
        (drive / path.name).write_bytes(path.read_bytes())
    shown = screens(
        drive,
        "64*viudos<Space><Home><Space><End><Space><Enter><Right><Space>51<Enter><Space>2<Space>32<Enter>",
    )
    assert any("[x] VIUDOS.VMD" in screen and "QUINQ" not in screen for screen in shown)
    assert any("D VIUDOS.VMD" in screen and "┤" in screen for screen in shown)
    assert any("COMPARACIÓN DE ESTIMACIONES" in screen for screen in shown)
    assert "VIUDAS.VED" in (drive / "COMPARA.HTML").read_text("utf-8")


def test_the_screen_on_an_empty_drive(drive):
    assert "Ningún archivo" in words(play(drive, "64"))
