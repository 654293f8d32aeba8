"""What the two routines that measure the completeness of birth registration have in common."""
