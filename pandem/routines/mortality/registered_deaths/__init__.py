"""What the routines that estimate the completeness of registered deaths have in common."""
