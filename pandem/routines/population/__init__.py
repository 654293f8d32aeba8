"""Populations by sex and age."""
