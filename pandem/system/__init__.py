"""The machine: its files, its printer, and the settings kept for this user."""
