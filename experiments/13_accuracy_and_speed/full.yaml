# About 45 minutes of one core. It resumes if it is interrupted.
sizes: [3, 5, 10, 20, 50, 100]
trials: 2000
n_jobs: -1
