var_automatic: { type: var, series: [y, x], checks: false }
var_moving_average: { type: var, series: [g, h], order: 0, ma: 1, checks: false }
var_prior: { type: var, series: [m1, m2, m3], order: 3, prior: minnesota, scenarios: { high: { m1: [1, 1] } }, checks: false }
var_cointegrated: { type: var, series: [w1, w2, w3], target: w1, order: 2, error_correction: auto, checks: { draws: 19 } }
var_screened: { type: var, series: [m1, m2], order: 2, outliers: 1.5, checks: false }
