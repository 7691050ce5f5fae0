"""The ways in which life data are laid out. Each is a function that gives a table's records, or None if it is not that.

They are tried in this order, from the most particular.
"""

from reliab_lab.data.reading.layouts.by_row import intervals, start_and_stop, times_with_status
from reliab_lab.data.reading.layouts.side_by_side import column_for_each_design, failures_beside_suspensions
from reliab_lab.data.reading.layouts.tallies import tallies
from reliab_lab.data.reading.layouts.warranty import warranty_chart

LAYOUTS = (
    warranty_chart,
    tallies,
    start_and_stop,
    intervals,
    failures_beside_suspensions,
    column_for_each_design,
    times_with_status,
)
