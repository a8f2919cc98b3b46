"""The report on the scheme, as a PDF or a workbook."""
