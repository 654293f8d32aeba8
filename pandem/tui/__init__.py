"""The full-screen program. It knows the routines only through the catalogue."""
