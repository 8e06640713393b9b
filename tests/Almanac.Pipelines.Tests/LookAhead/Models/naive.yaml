naive_last: { type: naive, target: y }
naive_zero: { type: naive, target: y, rule: zero }
naive_mean: { type: naive, target: g, rule: mean }
naive_drift: { type: naive, target: level, rule: drift }
naive_seasonal: { type: naive, target: m1, rule: seasonal }
