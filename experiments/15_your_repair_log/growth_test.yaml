# A growth test: one column of failure times, and the test ran to 2000 hours.
title: Prototype
log_file: ../data/prototype.csv
stopped_at: 2000
level: 0.8
