"""What the routines that estimate child mortality from children ever born have in common."""
