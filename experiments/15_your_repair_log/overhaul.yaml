title: Presses
horizon: 4000
repair_cost: 3000
overhaul_cost: 12000
