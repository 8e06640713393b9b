# yaml-language-server: $schema=../../config/pipeline.schema.json
# Its record, and how the design was chosen, are in docs/accuracy.md.
name: oecd-growth
description: Next year's GDP growth in 14 advanced economies, from pooled leading indicators.
schedule: { cron: "30 2 * * *", timezone: Europe/London }

# Both files are today's revised data. Past origins see them cut back, as if each year were known on its last day.
sources:
  pwt:
    path: ${DATA:-data}/panels/penn-world-table.csv
    hint: >-
      fetch the Penn World Table (10.01 or later) from https://www.ggdc.net/pwt, rename its column countrycode to isocode,
      and save its Data sheet there as CSV
    columns: { period: year, unit: isocode }
    publication_lag: 0d
  jst:
    path: ${DATA:-data}/panels/JSTdatasetR6.xlsx
    hint: fetch release 6 of the Jordà-Schularick-Taylor database as xlsx from https://www.macrohistory.net/database/, and save it there
    columns: { period: year, unit: iso }
    publication_lag: 0d

units: [AUS, BEL, DEU, DNK, ESP, FIN, FRA, GBR, ITA, JPN, NLD, NOR, SWE, USA]

variables:
  growth: { formula: 100 * dlog(pwt.rgdpna), label: GDP growth, measure: "% a year" }
  world_growth: { formula: median(growth), label: Median GDP growth, measure: "% a year" }
  decade_growth: moving_average(growth, 10)
  inflation: 100 * dlog(jst.cpi)
  stocks: 100 * log(1 + jst.eq_capgain) - inflation
  real_money: 100 * dlog(jst.narrowm) - inflation
  houses: 100 * log(1 + jst.housing_capgain) - inflation
  spread: jst.ltrate - jst.stir
  tightening: diff(jst.stir)
  credit: 100 * diff(jst.tloans / jst.gdp, 3)
  world_stocks: median(stocks)
  world_money: median(real_money)
  world_spread: median(spread)
  world_tightening: median(tightening)

sample: { from: 1954 }

models:
  headline: { type: combination, label: Headline, of: [markets, broad, discounted] }

  # Growth has slowed since the 1960s, so each member lets its level move. Clipping tames breaks in the money series.
  markets: &pooled
    type: regression
    label: Markets, drifting mean
    target: growth
    regressors: &markets
      growth: [1]
      decade_growth: [1]
      stocks: [1]
      real_money: [1]
      world_stocks: [1]
      world_money: [1]
      spread: [1]
      tightening: [1]
    pooling: complete
    coefficients: { drift: auto, only: intercept }
    clip: 2
  discounted:
    <<: *pooled
    label: Markets and credit, discounted
    regressors: &credit { <<: *markets, world_spread: [1], world_tightening: [1], credit: [1], inflation: [1] }
    coefficients: { discount: 0.95 }
  broad:
    <<: *pooled
    label: Markets, credit and houses, drifting mean
    regressors: { <<: *credit, houses: [1] }

  # The rivals of Zellner and Hong (1989).
  ar3: { type: regression, label: AR(3), target: growth, regressors: { growth: [1, 2, 3] } }
  world:
    type: regression
    label: Median growth
    target: world_growth
    regressors: { world_growth: [1, 2, 3], world_stocks: [1], world_money: [1] }
  pooled_world:
    type: regression
    label: Pooled with world growth
    target: growth
    regressors: { growth: [1, 2, 3], stocks: [1, 2], real_money: [1], world_stocks: [1], world_growth: [0] }
    inputs: { world_growth: world }
    pooling: complete

backtest: { from: 1973-12-31, to: 2018-12-31, every: year }

scoring:
  outturn: latest
  benchmark: ar3
  windows:
    since_1991: { from: 1991, to: 2019 }
    design: { from: 1991, to: 2009 }
    held_out: { from: 2010, to: 2019 }
    turns_design: { from: 1974, to: 2004 }
    turns_held_out: { from: 2005, to: 2019 }
