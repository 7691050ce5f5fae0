"""A released import path. The code is in ``reliab_lab.workbench.ledger``."""

from reliab_lab.workbench.ledger import COLUMNS, VERDICTS, Fault, Row, half_unit, printed_rows, summary, to_frame

__all__ = ["COLUMNS", "VERDICTS", "Fault", "Row", "half_unit", "printed_rows", "summary", "to_frame"]
