# A Russian file with semicolons, decimal commas and a title. A path may be relative to this file.
data_file: ../data/bearings_ru.csv
mission_times: [100, 200]
