# As if only the 125 °C oven had been run, with the activation energy taken from experience.
stresses: {oven_C: arrhenius}
use: {oven_C: 55}
known: {oven_C: 0.7}
leave_out: [{oven_C: 85}, {oven_C: 105}, {oven_C: 140}]
