# Six of the combinations, Table 2's among them.
unit_scales: [500, 1500, 5000]
unit_shapes: [0.8, 1.5]
extra_seeds: 1
