# Two pumping trains behind one controller. A file's path may be relative to this file.
title: Pump station with two trains
parts:
  controller: {distribution: exponential, scale: 60000}
  pump: {file: ../data/pumps.csv}
  valve: {distribution: weibull, shape: 1.3, scale: 14000}
  sensor: {distribution: lognormal, mu: 9.3, sigma: 0.9}
system:
  series:
    - controller
    - k_out_of_n: {k: 2, of: [sensor, sensor, sensor]}
    - cold_standby:
        - series: [pump, valve]
        - series: [pump, valve]
mission_time: 2000
required_reliability: 0.92
level: 0.9
