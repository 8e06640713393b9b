regression_ar: { type: regression, target: g, regressors: { g: [1, 2] } }
regression_direct: { type: regression, target: y, regressors: { y: [1], x: [1], level: [1] }, trend: true, steps: direct, clip: 2 }
regression_input: { type: regression, target: y, regressors: { y: [1], g: [0] }, inputs: { g: regression_ar }, pooling: complete }
regression_tuned: { type: regression, target: y, regressors: { y: [1] }, pooling: { gamma: auto, eta: [0, 0.5] }, tuning: { per: unit } }
regression_partial: { type: regression, target: y, regressors: { y: [1, 2] }, pooling: { lindley_smith: 5, only: [y] }, coefficients: { discount: [0.9, 1] } }
regression_hierarchical:
  type: regression
  target: y
  regressors: { y: [1] }
  coefficients: { drift: auto }
  pooling: { hierarchical: { intercept: 0.1, slopes: 0.01 } }
  tuning: { by: likelihood }
regression_sur: { type: regression, target: y, regressors: { y: [1] }, pooling: { method: sur, covariance: shrunk } }
regression_ml: { type: regression, target: g, regressors: { g: [1] }, coefficients: { drift: ml } }
regression_melo:
  type: regression
  target: y
  regressors: { y: [1], g: [0] }
  inputs: { g: regression_ar }
  method: melo
  instruments: { g: [1, 2] }
regression_bridge: { type: regression, target: g, regressors: { g: [1] }, bridge: { m1: [0], m2: [0, 1] } }
regression_midas: { type: regression, target: g, midas: { m1: [0, 1, 2] } }
regression_screened: { type: regression, target: g, bridge: { m1: [0] }, coefficients: { drift: auto, only: intercept }, outliers: 1.5 }
