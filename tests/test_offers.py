"""What one routine's result gives to the others, and to the comparison."""

import numpy as np
import pytest
from driving import COMPUTABLE, changed, outcome_of

from pandem.report import Dated, Offers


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
