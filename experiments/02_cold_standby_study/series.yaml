# Beyond the thesis: three like Weibull units in series. Their life is a Weibull again, so that model is exact.
system: {series: [unit, unit, unit]}
unit_scales: [500, 1500, 5000]
unit_shapes: [0.8, 1.5, 3]
extra_seeds: 1
