"""The files of the terminal's bank: payment orders out, and account statements in."""
