"""What the three routines that work by components have in common."""
