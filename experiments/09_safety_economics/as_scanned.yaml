# The rates as we read them in our scanned copy of the paper. They give 7999.
rates: {failure: 1e-6, repair: 1, hidden_failure: 1e-4, hidden_repair: 1, false_trip: 1e-4, trip_repair: 1, accident_repair: 0.1}
target_profit: 7999
max_accident_rate: 5e-9
