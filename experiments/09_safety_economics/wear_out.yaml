# The same mean times, but the plant and its safety system wear out, and the plant's life is vaguer.
distributions:
  failure: {weibull: 1.5}
  hidden_failure: {weibull: 3}
  repair: {lognormal: 0.6}
spreads:
  failure: [0.5, 1.5, 3]
