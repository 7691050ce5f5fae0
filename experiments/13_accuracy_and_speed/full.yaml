# About two and a half hours of one core. It resumes if it is interrupted.
sizes: [3, 5, 10, 20, 50, 100]
trials: 2000
system_trials: 600
fleets: 400
n_jobs: -1
