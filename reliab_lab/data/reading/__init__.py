"""One reader for the files people bring: bytes to cells, cells to a table, a table to life data or a run log."""
