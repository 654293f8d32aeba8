"""Whole jobs that join the drive, the routines and the reports."""
