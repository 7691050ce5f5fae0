# The test stops when half of the units have failed.
sizes: [10, 20, 40]
failed_share: 0.5
