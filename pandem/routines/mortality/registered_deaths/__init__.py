"""What the two methods of Manual X for the completeness of registered deaths have in common."""
