name: output-gap
description: The US output gap from Clark's trend and cycle, alone and with unemployment, and how well each forecasts output.

sources:
  us:
    path: ../data/us-macro-quarterly.csv
    publication_lag: 30d

variables:
  output: { formula: 100 * log(realgdp), label: Real GDP, measure: 100 × log }
  unemployment: { formula: unemp, label: Unemployment rate, measure: "%" }

horizon: 8

models:
  random_walk: { type: components, label: Random walk with drift, target: output, trend: drift, noise: false }
  clark: &clark
    type: components
    label: Trend and cycle
    target: output
    trend: local_linear
    cycle: { ar: 2 }                  # the component `cycle` is the gap, in percent of trend
  okun: { <<: *clark, label: Trend and cycle with unemployment, unemployment: unemployment }

backtest: { from: 1985-01-01, to: 2007-12-31, every: year }

scoring: { outturn: latest, benchmark: random_walk }
