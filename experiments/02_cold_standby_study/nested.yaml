# Beyond the thesis: a cold-standby pair in series with a unit that has no spare.
# A system is described as in notebook 12, with `unit` as its only part.
system:
  series:
    - cold_standby: [unit, unit]
    - unit
unit_scales: [500, 1500, 5000]
unit_shapes: [0.8, 1.5]
extra_seeds: 1
