"""Demography: arrays in, arrays out. Age is the last axis, and leading axes (areas) broadcast."""
