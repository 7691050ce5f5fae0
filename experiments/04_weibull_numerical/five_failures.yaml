# The standard's Table 3, in minutes: so few failures that the methods of bounding part ways, and some refuse.
failures: [30, 49, 82, 90, 96]
suspensions: [10, 45, 100]
mission_times: [10, 50]
