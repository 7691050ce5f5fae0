"""Spare motors for 18 oil wells of the Perm region, from a paper on sizing orders with limited data."""

from reliab_lab.studies.oilfield.case import YEAR_ENDS, ledger_rows, log, paper_orders, stock_balance, table_2
from reliab_lab.studies.oilfield.promise import promise

__all__ = ["YEAR_ENDS", "ledger_rows", "log", "paper_orders", "promise", "stock_balance", "table_2"]
