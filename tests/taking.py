"""What F7 would copy from one of the examples, without the screens."""

from functools import cache

from driving import changed

from pandem.catalog import BY_ID
from pandem.forms.document import from_document
from pandem.forms.feeds import copy_in
from pandem.shipped import EXAMPLES
from pandem.workflows.stored_results import available, results_of


@cache
def _stored(file):
    (stored,) = results_of([EXAMPLES / file])
    return stored


def example(file):
    return _stored(file).outcome.data


def taken(name, field, file, label="", changes=None):
    """The case after the first offer with those words in its label, or None if none suits."""
    case = changed(name, changes)
    data = from_document(case, BY_ID[case["routine"]].load().form)
    for offer in available([_stored(file)], data, field):
        if label in str(offer.label):
            copy_in(data, offer.taken, file, offer.adds)
            return data
    return None


def codes(record, kind):
    return {notice["code"] for notice in record[kind]}
