"""One module for each source: its experiment and its ledger rows."""
