name: us-policy
description: A small structural model of the US economy, with a fiscal and a monetary scenario, and a VAR as its rival.

sources:
  us:
    path: ../data/us-macro-quarterly.csv
    publication_lag: 30d

variables:
  growth: { formula: annualized(realgdp), label: Real GDP growth, measure: "% a year" }
  unemployment: { formula: unemp, label: Unemployment rate, measure: "%" }
  inflation: { formula: infl, label: Consumer price inflation, measure: "% a year" }
  rate: { formula: tbilrate, label: Treasury bill rate, measure: "%" }
  purchases: { formula: annualized(realgovt), label: Growth of federal purchases, measure: "% a year" }
  real_rate: { formula: rate - inflation, label: Real interest rate, measure: "%" }

sample: { from: 1961 }
horizon: 8

models:
  structure:
    type: system
    label: Structural model
    method: 3sls
    equations:
      growth: { growth: [1, 2], diff(rate): [2], purchases: [0] }   # demand
      unemployment: { unemployment: [1, 2], growth: [0] }   # Okun's law
      inflation: { inflation: [1, 2, 3], diff(unemployment): [0] }   # Phillips curve
      rate: { rate: [1], inflation: [0], diff(unemployment): [0] }   # monetary policy
    identities:
      real_rate: rate - inflation
    target: [growth, unemployment]
    scenarios:
      stimulus: { purchases: [20, 20, 20, 20, 0, 0, 0, 0] }        # exogenous, so the difference is its effect
      # Endogenous, so this is what would go with such rates, a weak economy included, and not what they would cause.
      rates_stay_low: { rate: [0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1] }
  var:
    type: var
    label: Minnesota VAR
    series: [growth, unemployment, inflation, rate]
    prior: minnesota
    target: [growth, unemployment]
    scenarios:
      rates_stay_low: { rate: [0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1] }

backtest: { from: 1990-01-01, to: 2008-12-31, every: year }

scoring: { outturn: latest, benchmark: var }
