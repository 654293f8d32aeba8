"""From estimates to a projection and on to its areas: what F7 takes, and what is said of it."""

import shutil

import pytest
from driving import changed, nan, outcome_of, result
from taking import codes

from pandem.catalog import BY_ID
from pandem.forms.document import from_document
from pandem.forms.feeds import copy_in, source_notes
from pandem.report import Charts, Headline
from pandem.routines.projections.components import fields as f
from pandem.shipped import EXAMPLES
from pandem.workflows.stored_results import available, results_of

NATIONAL = "projection-national"


def blank():
    case = {"format": 1, "routine": NATIONAL, "options": {"base_year": 2020, "end_year": 2030}}
    return from_document(case, BY_ID[NATIONAL].load().form)


def take(data, file, field):
    offer = next(available(results_of([EXAMPLES / file]), data, field))
    copy_in(data, offer.taken, file, offer.adds)


def test_a_level_of_mortality_gives_the_life_expectancy_of_its_sex_or_of_both():
    data = blank()
    take(data, "HONDURAS.OMD", f.LIFE_EXPECTANCY[0])
    # A woman's life expectancy is 17.5 years and 2.5 more for each level, here 15.11 and 18.64.
    assert data[f.LIFE_EXPECTANCY[1]] == pytest.approx([55.27], abs=0.02)
    assert not data.filled(f.LIFE_EXPECTANCY[0])
    take(data, "HONDURAS.MOD", f.LIFE_EXPECTANCY[0])
    men, women = (data[column][0] for column in f.LIFE_EXPECTANCY)
    assert women == pytest.approx(64.1, abs=0.02) and 58 < men < 62


def test_a_level_of_fertility_brings_its_rates_but_spares_those_that_are_there():
    data = blank()
    take(data, "PF.FAD", f.TOTAL_FERTILITY)
    rates, (level,) = data[f.RATE].tolist(), data[f.TOTAL_FERTILITY]
    assert level == pytest.approx(5 * sum(rates), abs=1e-4)
    take(data, "CONTROL.MFD", f.TOTAL_FERTILITY)
    assert data[f.TOTAL_FERTILITY] == pytest.approx([4.77], abs=0.005)
    assert data[f.RATE].tolist() == rates


def test_a_file_is_not_credited_with_what_another_gave_to_the_same_table():
    data = blank()
    take(data, "PF.FAD", f.TOTAL_FERTILITY)
    take(data, "HONDURAS.MOD", f.LIFE_EXPECTANCY[0])
    assert [str(note.message) for note in source_notes(data)] == [
        "Fecundidad por edad, Tasa global de fecundidad: se tomó de PF.FAD.",
        "Esperanza de vida, hombres, Esperanza de vida, mujeres: se tomó de HONDURAS.MOD.",
    ]


@pytest.mark.parametrize(("first", "warns"), [(nan, True), (3.2, False)])
def test_a_target_alone_is_not_a_path(first, warns):
    periods = {
        "year": [2020, 2045],
        "total_fertility": [first, 2],
        "life_expectancy_male": [68, 70],
        "life_expectancy_female": [73, 75],
    }
    found = result(NATIONAL, {"periods.": periods, "migration": "none", "mortality": "west"})
    assert ("level-from-the-start" in codes(found, "warnings")) == warns


def test_a_remembered_result_follows_its_file(tmp_path):
    path = shutil.copy(EXAMPLES / "PF.FAD", tmp_path / "A.FAD")
    (first,), (again,) = results_of([path]), results_of([path])
    path.write_bytes(path.read_bytes().replace(b"3487", b"3488"))
    (later,) = results_of([path])
    assert again is first and later.outcome.data.tables["fertility"]["women"][0] == 3488


@pytest.mark.parametrize(
    "routine",
    ["projection-cohort-ratios", "projection-urban-rural", "two-way-table", "sum-of-projections"],
)
def test_every_year_has_its_pyramid_against_the_first(routine):
    first, *later = sorted(set(result(routine)["tables"]["summary"]["year"]))
    (charts,) = (item for item in outcome_of(changed(routine)).items if isinstance(item, Charts))
    titles = " ".join(str(chart.title) for chart in charts.charts())
    assert all(f"Pirámide de {year:g} frente a la de {first:g}" in titles for year in later)


def test_two_methods_for_adjusted_areas_differ_in_their_headlines():
    def highest(method):
        items = outcome_of(changed("projection-minor-areas/linear", {"method": method})).items
        return next(x.value for x in items if isinstance(x, Headline) and x.key == "highest_change")

    assert highest("exponential") > highest("linear") > 0


def test_the_urban_split_has_no_limit_of_150_years():
    years, ages = [year for year in range(1950, 2110, 5) for _ in range(17)], [*range(0, 85, 5)]
    keys = {"year": years, "age": ages * 32}
    changes = {"base_year": 1950, "end_year": 2105, "procedure": "given"}
    for table, figure in ("parent_population.", 1000), ("proportions.", 0.25):
        changes[table] = {**keys, "male": [figure] * len(years), "female": [figure] * len(years)}
    found = result("projection-urban-rural/given", changes)
    assert found["tables"]["summary"]["urban"] == [8500] * 32
