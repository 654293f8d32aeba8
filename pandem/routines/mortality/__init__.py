"""Life tables, and the mortality of children and adults."""
