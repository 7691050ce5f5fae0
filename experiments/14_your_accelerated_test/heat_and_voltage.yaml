data_file: ../data/capacitors.csv
title: Film capacitors, heat and voltage
stresses: {oven_C: arrhenius, voltage_V: power}
use: {oven_C: 60, voltage_V: 350}
required_life: 30000
required_reliability: 0.99
