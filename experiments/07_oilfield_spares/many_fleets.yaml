# Measures the service level to about ±0.4 points.
fleets: 2000
seed: 2
n_jobs: -1
