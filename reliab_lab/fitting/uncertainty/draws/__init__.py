"""The parameters that the data leave possible. Every decision that carries a fit's uncertainty starts here."""
