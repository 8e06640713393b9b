# yaml-language-server: $schema=../../config/pipeline.schema.json
# Scores the published backtest of us-gdp beside other forecasters. Run that pipeline first.
name: us-gdp-against-professionals
description: The headline nowcasts of US GDP against the Survey of Professional Forecasters and the New York Fed.

sources:
  rtdsm:
    path: ${DATA:-data}/rtdsm/routputMvQd.xlsx
    philadelphia_fed: routputMvQd.xlsx

variables:
  gdp: { formula: annualized(ROUTPUT), label: GDP growth, measure: "% annualised" }

sample: { from: 1985 }
horizon: 2

models:
  headline:
    type: external
    label: Headline
    target: gdp
    path: ${ALMANAC_HOME:-../../.almanac}/runs/us-gdp/latest/backtest.parquet
    where: { model: headline, variable: gdp }
  # The survey's median and the Staff Nowcast, each reshaped to the columns origin, period and value.
  spf: { type: external, label: SPF median, target: gdp, path: "${DATA:-data}/forecasters/spf-median.csv", max_age: 3m }
  new_york_fed: { type: external, label: New York Fed, target: gdp, path: "${DATA:-data}/forecasters/nyfed-nowcast.csv", max_age: 1m }
  ar2: { type: regression, label: AR(2), target: gdp, regressors: { gdp: [1, 2] } }

backtest: { from: 2002-01-31, to: 2019-12-31, every: month }

scoring:
  outturn: first
  benchmark: headline
  windows:
    before_2020: { from: 2002Q1, to: 2019Q4 }
    design: { from: 2002Q1, to: 2013Q4 }
    held_out: { from: 2014Q1, to: 2019Q4 }
