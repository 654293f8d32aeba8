"""The methods that came after 1986."""
