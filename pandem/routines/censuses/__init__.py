"""Mortality and growth from the age distributions of one or two censuses."""
