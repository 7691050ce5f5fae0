as_of: 2025-12-31
stock: 2
lead_time_days: 60
new_positions: [2026-04-01, 2026-04-01]
shortage_cost: 40
leftover_cost: 1
planned_cost: 1
failure_cost: 6
