"""What one routine's result gives to the others, and to the comparison."""

import shutil
import tomllib
from itertools import islice
from pathlib import Path

import numpy as np
import pytest
from driving import COMPUTABLE, changed, outcome_of, pandem, play, words

from pandem.catalog import BY_ID
from pandem.drive.data_files import data_text
from pandem.forms import Data
from pandem.forms.document import from_document
from pandem.forms.feeds import copy_in
from pandem.report import Dated, Offers
from pandem.shipped import EXAMPLES
from pandem.workflows.stored_results import available, results_of


@pytest.mark.parametrize("name", COMPUTABLE)
def test_offers_have_short_labels_and_estimates_a_figure_for_each_point(name):
    with np.errstate(all="ignore"):
        for block in outcome_of(changed(name)).items:
            for offer in block.offers() if isinstance(block, Offers) else ():
                assert 0 < len(str(offer.label)) <= 62 and "nan" not in str(offer.label).split()
            for own in block.estimates() if isinstance(block, Dated) else ():
                masks = [mask for mask, _reason in own.biased]
                for figures in own.dates, *own.measures.values(), *masks:
                    assert np.shape(figures) in [(), (1,), (len(own.labels),)]


@pytest.fixture(scope="module")
def stored():
    return list(results_of(sorted(EXAMPLES.iterdir())))


@pytest.fixture(scope="module")
def kinds(stored):
    blocks = (item for one in stored for item in one.outcome.items if isinstance(item, Offers))
    with np.errstate(all="ignore"):
        return {type(offer) for block in blocks for offer in block.offers()}


@pytest.mark.parametrize("routine", BY_ID)
def test_the_examples_feed_it_and_the_copy_is_stored_with_its_source(routine, stored, kinds):
    loaded = BY_ID[routine].load()
    assert {feed.kind for feed in loaded.form.feeds} <= kinds
    found = [
        (data, one)
        for data in (from_document(changed(routine), loaded.form), Data(loaded.form))
        for field in dict.fromkeys(feed.at[0] for feed in loaded.form.feeds)
        for one in islice(available(iter(stored), data, field), 1)
    ]
    assert found or not loaded.form.feeds
    for data, one in found:
        copy_in(data := data.copy(), one.taken, "A.XYZ")
        outcome = loaded.run(from_document(tomllib.loads(data_text(routine, data)), loaded.form))
        assert outcome.refusals() or any("A.XYZ" in str(note) for note in outcome.notes())


TO_THE_LEVEL = "3111A<Enter><Enter><Enter><Enter>"


def test_a_copy_needs_no_other_file_and_tells_if_it_was_changed(drive):
    source = Path(shutil.copy(EXAMPLES / "HONDURAS.MOD", drive))
    play(drive, TO_THE_LEVEL, "<F7><Enter><Enter><Enter><Enter>")
    source.unlink()
    taken = pandem("run", drive / "A.MTD", "--format", "json").json
    assert (taken["options"]["family"], round(taken["options"]["level"], 2)) == ("south", 18.64)
    assert "se tomó de HONDURAS.MOD" in taken["notes"][0]["message"]
    assert "después se cambió" not in taken["notes"][0]["message"]
    assert "después se cambió" in pandem("run", drive / "A.MTD", "--set", "level=18").err


def test_nothing_to_take_and_taking_nothing(drive):
    assert "Ningún archivo" in words(play(drive, TO_THE_LEVEL, "<F7>"))
    shutil.copy(EXAMPLES / "HONDURAS.MOD", drive)
    (drive / "ROTO.MOD").write_text("format = ")
    assert play(drive, TO_THE_LEVEL, "12<F7><Esc>") == play(drive, TO_THE_LEVEL, "12")
