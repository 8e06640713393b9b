# yaml-language-server: $schema=../config/pipeline.schema.json
name: world-growth
description: Next year's GDP growth in 20 countries, from four vintages of the Penn World Table.
schedule: { cron: "30 2 * * *", timezone: Europe/London }

sources:
  pwt:
    path: data/pwt/*.csv
    columns: { period: year, unit: isocode }
    # Origins before the first vintage (July 2013) see it cut back, as if each year were known on its last day.
    publication_lag: 0d

units: [AUS, AUT, BEL, CAN, CHE, DEU, DNK, ESP, FIN, FRA, GBR, GRC, IRL, ITA, JPN, NLD, NOR, PRT, SWE, USA]

variables:
  growth: { formula: 100 * dlog(rgdpna), label: GDP growth, measure: "% a year" }
  world_growth: { formula: median(growth), label: Median GDP growth, measure: "% a year" }

sample: { from: 1954 }
horizon: 2

models:
  last_year: { type: naive, target: growth, rule: last, label: Same as last year }
  average: { type: naive, target: growth, rule: mean, label: Past average }
  ar3: &ar3
    type: regression
    label: AR(3) for each country
    target: growth
    regressors: { growth: [1, 2, 3] }
  pooled: { <<: *ar3, label: Pooled AR(3), pooling: complete }
  shrunk: { <<: *ar3, label: AR(3) shrunk to the pooled one, pooling: { gamma: 2 } }
  towards_mean: { <<: *ar3, label: AR(3) shrunk to the mean forecast, pooling: { eta: 0.5 } }
  world:
    type: regression
    label: AR(3) of the median
    target: world_growth
    regressors: { world_growth: [1, 2, 3] }
  pooled_world:
    type: regression
    label: Pooled with world growth
    target: growth
    regressors: { growth: [1, 2, 3], world_growth: [0, 1] }
    inputs: { world_growth: world }
    pooling: complete

backtest: { from: 1973-12-31, every: year }

scoring:
  outturn: latest
  benchmark: ar3
  windows:
    oil_shocks: { from: 1974, to: 1987 }
    since_1988: { from: 1988 }
