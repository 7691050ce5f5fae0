# The thesis's experiment in full: 80 combinations, 4,000 fits.
unit_scales: [100, 200, 500, 750, 1000, 1500, 2000, 2500, 3000, 5000]
unit_shapes: [0.5, 0.8, 1, 1.1, 1.25, 1.5, 1.75, 2]
sample_size: 1000
samples: 5
units: 2
tolerance: 0.0005
seed: 2019
