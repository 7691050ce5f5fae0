# Units that wear out sharply, on a mission close to their life.
unit_shape: 4
unit_scale: 1500
mission_time: 1200
