"""The code that runs in the child process: it turns a workbook's bytes into sheets of cells.

`process.main` is its entry point. In the parent, `workbook_opening` starts it through `child`.
"""
