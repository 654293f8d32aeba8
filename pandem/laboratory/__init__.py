"""A population whose truth is known, and the censuses and registers that count it.

Nothing here may use an estimator: the tables follow from births, marriages and deaths alone.
"""
