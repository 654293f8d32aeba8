"""Other people's tables as data. docs/architecture.md follows a table through these modules."""

TABLE_EXTENSIONS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
