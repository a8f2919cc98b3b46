"""The code that runs in the child process: it turns a workbook's bytes into sheets of cells.

`process.main` is its entry point. In the parent, `workbook_opening` starts it through `child`.
Calamine gives the values. What it leaves out comes from `xlsx`, `ods` or `xls`, which each have
`formatting_of` and `showing_hours`.
"""
