"""The small methods of Manual X's annexes, whose results the others take."""
