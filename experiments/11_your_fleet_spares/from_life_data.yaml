# A plain list of lives, in hours. Its suspensions are taken as the running units.
life_file: ../data/pumps.csv
horizon_days: 1000
