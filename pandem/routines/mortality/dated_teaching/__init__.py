"""The steps, charts and diagnosis of child mortality, orphanhood and widowhood."""
