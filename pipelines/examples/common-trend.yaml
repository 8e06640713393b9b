name: common-trend
description: One trend and one cycle behind five US series, and whether sharing them helps to forecast output.

sources:
  us:
    path: ../data/us-macro-quarterly.csv
    publication_lag: 30d

variables:
  output: { formula: 100 * log(realgdp), label: Real GDP, measure: 100 × log }
  consumption: { formula: 100 * log(realcons), label: Real consumption, measure: 100 × log }
  investment: { formula: 100 * log(realinv), label: Real investment, measure: 100 × log }
  income: { formula: 100 * log(realdpi), label: Real disposable income, measure: 100 × log }
  unemployment: { formula: unemp, label: Unemployment rate, measure: "%" }

horizon: 8
headline: trend_and_cycle

models:
  random_walk: { type: components, label: Random walk with drift, target: output, trend: drift, noise: false }
  trend_and_cycle:
    type: factor
    label: Common trend and cycle
    target: output
    series: [consumption, output, investment, income, unemployment]
    trends: 1                         # the component `trend`
    drift: true
    factors: 1                        # the component `factor`: the cycle that they share
    order: 2
    specific: { ar: 1 }
    scenarios:
      recovery: { investment: [735, 740, 745, 750] }

backtest: { from: 1995-01-01, to: 2007-12-31, every: year }

scoring: { outturn: latest, benchmark: random_walk }
