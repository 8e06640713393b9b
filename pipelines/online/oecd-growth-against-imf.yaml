# yaml-language-server: $schema=../../config/pipeline.schema.json
# Scores the published backtest of oecd-growth beside the IMF's forecasts. Run that pipeline first,
# and this one with --as-of 2019-12-31, since neither side has a forecast for today.
name: oecd-growth-against-imf
description: The headline growth forecasts against the IMF's of each October, for the six largest economies.

sources:
  pwt:
    path: ${DATA:-data}/panels/penn-world-table.csv
    hint: see oecd-growth.yaml
    columns: { period: year, unit: isocode }
    publication_lag: 0d

units: [DEU, FRA, GBR, ITA, JPN, USA]

variables:
  growth: { formula: 100 * dlog(rgdpna), label: GDP growth, measure: "% a year" }

models:
  headline:
    type: external
    target: growth
    path: ${ALMANAC_HOME:-../../.almanac}/runs/oecd-growth/latest/backtest.parquet
    where: { model: headline }
  # The World Economic Outlook's historical forecasts, reshaped to the columns origin, unit, period and value.
  imf: { type: external, label: IMF, target: growth, path: "${DATA:-data}/forecasters/imf-weo.csv", max_age: 3m }

backtest: { from: 1990-12-31, to: 2018-12-31, every: year }

scoring:
  outturn: latest
  benchmark: imf
  windows:
    design: { from: 1991, to: 2009 }
    held_out: { from: 2010, to: 2019 }
