# Every unit runs until it fails, as Ross's factor assumes.
sizes: [10, 20, 40]
failed_share: 1.0
