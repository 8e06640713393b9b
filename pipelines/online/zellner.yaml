# yaml-language-server: $schema=../../config/pipeline.schema.json
name: zellner
description: The forecasting experiments of Zellner and Palm (2004), chapters 14 to 22, on today's data. See docs/zellner.md.

sources:
  pwt:
    path: ${DATA:-data}/panels/penn-world-table.csv
    hint: Save Penn World Table 10.01 from https://www.rug.nl/ggdc/productivity/pwt/ as CSV, with the columns isocode, year and rgdpna.
    columns: { period: year, unit: isocode }
    publication_lag: 0d
  jst:
    path: ${DATA:-data}/panels/JSTdatasetR6.xlsx
    hint: Download release 6 of the Jordà-Schularick-Taylor Macrohistory Database from https://www.macrohistory.net/database/.
    columns: { period: year, unit: iso }
    publication_lag: 0d

units: [AUS, BEL, DEU, DNK, ESP, FIN, FRA, GBR, ITA, JPN, NLD, NOR, SWE, USA]

variables:
  growth: { formula: 100 * dlog(rgdpna), label: GDP growth, measure: "% a year" }
  stocks: 100 * (log(1 + eq_capgain) - dlog(cpi))
  real_money: 100 * dlog(narrowm / cpi)
  world_growth: { formula: median(growth), label: Median GDP growth, measure: "% a year" }
  world_stocks: median(stocks)
  world_money: median(real_money)

sample: { from: 1954 }

models:
  ar3: { type: regression, target: growth, regressors: { growth: [1, 2, 3] } }

  # Leading indicators, with the book's own shrinkage, drift and discount.
  indicators: &indicators
    type: regression
    target: growth
    regressors: { growth: [1, 2, 3], stocks: [1, 2], real_money: [1], world_stocks: [1] }
  eta: { <<: *indicators, pooling: { eta: 0.5 } }
  pooled: { <<: *indicators, pooling: complete }
  drifting: { <<: *indicators, coefficients: { drift: 0.3 } }
  hierarchical: &hierarchical
    <<: *indicators
    pooling: &scatter { hierarchical: { intercept: 0.1, slopes: 0.002 } }
  hierarchical_drifting: { <<: *hierarchical, coefficients: { drift: 0.1 } }
  by_odds: { type: combination, of: [hierarchical, hierarchical_drifting], rule: most_probable }
  diagonal_gls: { <<: *indicators, pooling: { method: gls, covariance: diagonal } }

  # The same with this year's world growth, which has its own model.
  world:
    type: regression
    target: world_growth
    regressors: { world_growth: [1, 2, 3], world_stocks: [1], world_money: [1] }
  with_world: &with_world
    type: regression
    target: growth
    regressors: { growth: [1, 2, 3], stocks: [1, 2], real_money: [1], world_stocks: [1], world_growth: [0] }
    inputs: { world_growth: world }
  world_pooled: { <<: *with_world, pooling: complete }
  world_hierarchical: { <<: *with_world, pooling: *scatter }
  world_drifting: { <<: *with_world, pooling: *scatter, coefficients: { drift: 0.1 } }
  world_discounted: { <<: *with_world, pooling: complete, coefficients: { discount: 0.8 } }

  # The same ideas with every number chosen at each origin from what was known then.
  tuned_shrinkage: { <<: *indicators, pooling: { gamma: auto, eta: auto } }
  tuned_drift: { <<: *with_world, pooling: *scatter, coefficients: { drift: auto } }
  tuned_discount: { <<: *with_world, pooling: complete, coefficients: { discount: auto } }

  # World growth as the median of the countries' forecasts.
  median_of_pooled: { type: aggregate, target: world_growth, of: pooled, parts: growth, rule: median }
  median_of_world_pooled: { type: aggregate, target: world_growth, of: world_pooled, parts: growth, rule: median }

backtest: { from: 1973-12-31, to: 2018-12-31, every: year }

scoring:
  outturn: latest
  benchmark: ar3
  windows:
    to_1984: { from: 1974, to: 1984 }
    to_1986: { from: 1974, to: 1986 }
    to_1987: { from: 1974, to: 1987 }
    eighties: { from: 1983, to: 1990 }
    to_1995: { from: 1980, to: 1995 }
    since_1988: { from: 1988 }
