"""F6 in a listing, through the screens: to the routine that the diagnosis names, and its result."""

import pytest
from driving import changed, document, nan, outcome_of, play, screens, words

from pandem.catalog import BY_ID
from pandem.drive.data_files import data_text

ENTER = "<Enter>"
NAME, GRID, TO_LISTING = "B<Enter>", "<Enter>2", "<Enter><Enter>9"
LIGHT_CHILDREN = {"children_surviving": [805, 4095, 6510, 7415, 8550, 7680, 7230]}
FEW_ORPHANS = {"mother_dead": [20, 35, 50, 75, 100, 130, 160]}
FEW_WIDOWERS = {"widowed": [nan, 1, 2, 4, 7, 10, 14, 16, 20]}
HEAPED = {"population.": changed("age-quality/heaped")["tables"]["population"]}
FERTILITY = changed("pf-ratio")["tables"]["fertility"]
DIP = {
    "births": [359, 787, 400, 365, 265, 105, 10],
    "children_ever_born": [811, 4121, 5500, 6000, 6100, 5200, 4600],
}
DEATHS = changed("death-distribution")["tables"]["population"]


def to_listing(drive, routine, changes=None):
    entry, data = BY_ID[routine], outcome_of(changed(routine, changes)).data
    (drive / f"A.{entry.data_extensions[0]}").write_text(data_text(routine, data), "utf-8")
    return f"{entry.keys}3A<Enter>{'2' * entry.load().manner.reviews_old_data}9"


def typed(cells, factor=1):
    return "".join(f"{round(factor * cell)}<Down>" for cell in cells)


EARLIER_WOMEN = "<Home><Right>".join(
    typed(FERTILITY[key], 0.8) for key in ("women", "children_ever_born", "births")
)
EARLIER_CENSUS = f"{typed(DEATHS['population'], 0.75)}<Home><Right><Right>{typed(DEATHS['deaths'])}"


@pytest.mark.parametrize(
    ("routine", "changes", "other", "answers", "kept"),
    [
        (
            "age-sex",
            HEAPED,
            "age-quality",
            NAME + ENTER * 3 + GRID,
            {"male": HEAPED["population."]["male"]},
        ),
        (
            "pf-ratio",
            {},
            "pf-intersurvey",
            NAME + "2" + ENTER * 2 + EARLIER_WOMEN + GRID + ENTER * 3,
            {"births_2": FERTILITY["births"]},
        ),
        ("pf-ratio", DIP, "relational-gompertz", NAME + ENTER * 2 + GRID, DIP),
        (
            "child-mortality",
            LIGHT_CHILDREN,
            "child-mortality-un",
            ENTER + NAME + ENTER * 6 + "127<Enter><Enter>" + GRID * 2,
            {**LIGHT_CHILDREN, "mean_age": 27},
        ),
        (
            "child-mortality",
            LIGHT_CHILDREN,
            "modern-life-table",
            "<Down><Enter>" + NAME + ENTER * 4,
            {"q5": 0.00819, "q5_sex": "both"},
        ),
        (
            "maternal-orphanhood",
            FEW_ORPHANS,
            "orphanhood-regression",
            ENTER + NAME + ENTER * 7 + GRID,
            {**FEW_ORPHANS, "level": 24, "family": "south"},
        ),
        (
            "male-widowhood",
            FEW_WIDOWERS,
            "modern-life-table",
            NAME + ENTER * 2 + "0.008" + ENTER * 3,
            {"sex": "female", "q5": 0.008},
        ),
        (
            "death-distribution",
            {},
            "two-census-coverage",
            NAME + "1210" + ENTER * 4 + EARLIER_CENSUS + GRID + ENTER * 2,
            {"population_2": DEATHS["population"], "interval": 10},
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and value in BY_ID else "",
)
def test_f6_leads_to_the_other_routines_listing(drive, routine, changes, other, answers, kept):
    entry, first = BY_ID[other], to_listing(drive, routine, changes)
    shown = screens(drive, first, "<End><F6>", answers, TO_LISTING)
    told = f"«{entry.title}» (menú {', '.join(entry.keys)})"
    assert any(told in words(screen) and "F6" in screen.splitlines()[-1] for screen in shown)
    assert any("Se traen los mismos datos" in screen for screen in shown)
    file = f"B.{entry.data_extensions[0]}"
    assert f"B:{file}" in shown[-1] and "F2  pasos" in shown[-1], shown[-1]
    stored = document(drive / file)
    fields = stored.get("options", {}) | next(iter(stored.get("tables", {}).values()), {})
    assert {key: fields[key] for key in kept} == kept


def test_a_listing_that_names_no_routine_has_no_f6(drive):
    last = play(drive, to_listing(drive, "child-mortality"), "<F6>")
    assert "F2  pasos" in last and "F6" not in last


def test_esc_at_the_new_name_stores_nothing(drive):
    last = play(drive, to_listing(drive, "pf-ratio"), "<F6><Esc>")
    assert "ingresar datos nuevos" in last
    assert [path.name for path in drive.rglob("*") if path.is_file()] == ["A.FAD"]


def test_one_of_many_areas_is_referred_with_its_own_data(drive):
    table = changed("child-mortality")["tables"]["children"]
    keys = "age", "women", "children_ever_born", "children_surviving"
    rows = [
        f"{area},{','.join(map(str, cells))}".replace("nan", "")
        for area, own in {"Alta": table, "Baja": table | LIGHT_CHILDREN}.items()
        for cells in zip(*(own[key] for key in keys), strict=True)
    ]
    (drive / "AREAS.CSV").write_text("\n".join([f"area,{','.join(keys)}", *rows]), "utf-8")
    areas = "63B:AREAS.CSV<Enter>23<Enter><Enter><Enter>1983.5<Enter><Space>2"
    last = play(drive, areas, "alta<Enter>")
    assert "Área: Alta" in last and "F6" not in last
    assert "F6" in play(drive, areas, "baja<Enter>")
    last = play(drive, areas, "baja<Enter><F6><Down><Enter>", NAME, ENTER * 4, TO_LISTING)
    assert "Datos: q(5) = 0.008" in last and "Baja" in last
