title: Old and new presses
other_log_file: ../data/presses_new.csv
