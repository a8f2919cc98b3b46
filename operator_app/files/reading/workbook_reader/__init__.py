"""What a workbook holds. This runs in a child process, started by `workbooks`."""
