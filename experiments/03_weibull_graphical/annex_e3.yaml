# The standard's example E.3, regressed the way a spreadsheet would.
failures: [12, 65, 91, 178, 378, 450]
suspensions: [20, 34, 134, 246, 512]
direction: y_on_x
