# No records at all: a data sheet's MTBF, and the size of the fleet.
mtbf: 2000
fleet_size: 40
stock: 3
lead_time_days: 60
