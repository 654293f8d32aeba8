"""Estimates from the stable population that fits a census."""
