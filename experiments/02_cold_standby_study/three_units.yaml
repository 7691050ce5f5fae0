# Beyond the thesis: two spares, and shapes outside its range.
units: 3
unit_scales: [100, 1000, 5000]
unit_shapes: [0.6, 2.5, 3.5, 5]
extra_seeds: 2
