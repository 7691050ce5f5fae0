"""The reports of the "your data" notebooks: one shape, and for each notebook its wording."""
