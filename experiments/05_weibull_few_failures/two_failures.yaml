# Weibayes with two failures and three survivors.
assumed_shape: 2.5
failures: [410, 900]
runs: [730, 900, 1200]
required_life: 300
