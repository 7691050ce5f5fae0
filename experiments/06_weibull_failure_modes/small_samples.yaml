# With 25 units the patterns are harder to tell apart: here BIC takes the threshold for a lognormal.
units: 25
seed: 2
