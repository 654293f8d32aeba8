"""Model life tables, stable populations, and schedules of marriage and fertility."""
