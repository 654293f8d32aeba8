"""Fertility."""
