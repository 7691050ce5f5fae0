# Measures the service level to about ±0.3 points.
fleets: 2000
n_jobs: -1
