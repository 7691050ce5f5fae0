# Beyond the thesis: three models that it did not try, against the Weibull and its three best.
# Any name that rl.fit knows may be entered.
models: [W, CWG, EW, Kw-E, gamma, loglogistic, lognormal]
unit_scales: [500, 1500, 5000]
extra_seeds: 1
