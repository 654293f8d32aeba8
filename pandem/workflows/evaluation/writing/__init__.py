"""An evaluation as a page, as a workbook, and in a few lines of text."""
