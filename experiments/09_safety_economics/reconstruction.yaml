# Rates that give the paper's printed 7876 and 7866. They were searched for to do so, and are only a guess.
rates: {failure: 1e-4, repair: 0.1, hidden_failure: 1e-3, hidden_repair: 0.1, false_trip: 1e-3, trip_repair: 0.1, accident_repair: 0.01}
