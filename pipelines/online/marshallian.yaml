# yaml-language-server: $schema=../../config/pipeline.schema.json
name: marshallian
description: >-
  US GDP growth from forecasts of 15 sectors, by the Marshallian model of Zellner and Chen (Zellner and Palm 2004, chapter 24).
  See docs/zellner.md.

sources:
  bea:
    path: ${DATA:-data}/panels/ValueAdded.xlsx
    hint: Download the workbook "Value Added by Industry" from https://www.bea.gov/itable/gdp-by-industry.
    sheet: TVA106-A
    columns: { unit: 2, ignore: [Line] }
    duplicates: first
    publication_lag: 0d
  fred:
    path: ${DATA:-data}/fred-md/2021-12.csv
    hint: Download the December 2021 vintage of FRED-MD from https://www.stlouisfed.org/research/economists/mccracken/fred-databases.
    publication_lag: 0d

units:
  - Agriculture, forestry, fishing, and hunting
  - Mining
  - Utilities
  - Construction
  - Manufacturing
  - Wholesale trade
  - Retail trade
  - Transportation and warehousing
  - Information
  - Finance, insurance, real estate, rental, and leasing
  - Professional and business services
  - Educational services, health care, and social assistance
  - Arts, entertainment, recreation, accommodation, and food services
  - Other services, except government
  - Government

variables:
  output: bea.value / 1000
  growth: { formula: 100 * dlog(output), label: Sector growth, measure: "% a year" }
  total: sum(output)
  gdp: { formula: 100 * dlog(total), label: Growth of all sectors, measure: "% a year" }
  # Monthly growth rates, which `bridge` turns into the growth of the year's average.
  stocks: 100 * dlog(`S&P 500` / CPIAUCSL)
  money: 100 * dlog(M2REAL)
  wages: 100 * dlog(CES0600000008 / CPIAUCSL)

models:
  # Aggregate models. The second is the reduced form that gives the sectors this year's GDP.
  ar3: { type: regression, target: gdp, regressors: { gdp: [1, 2, 3] } }
  reduced_form:
    type: regression
    target: gdp
    regressors: { gdp: [1], total: [1] }
    trend: true
    bridge: { stocks: [1], money: [1] }

  # Demand, supply and entry imply that a sector's growth depends on its own past level (the chapter's variant I).
  sectors_ols: &sectors
    type: regression
    target: growth
    regressors: { output: [1], gdp: [0] }
    bridge: { stocks: [1], money: [1], wages: [0] }
    inputs: { gdp: reduced_form }
  sectors_2sls: &endogenous
    <<: *sectors
    method: 2sls
    instruments: { gdp: [1, 2], total: [1], wages: [1, 2] }
  sectors_melo: { <<: *endogenous, method: melo }
  sectors_sur: { <<: *sectors, pooling: { method: sur, covariance: shrunk } }
  sectors_gamma: { <<: *sectors, pooling: { gamma: 1 } }

  # Each sector's forecast becomes a level, and the levels are added.
  ols: &sum { type: aggregate, target: gdp, of: sectors_ols, parts: growth, levels: output, rule: growth }
  two_stage: { <<: *sum, of: sectors_2sls }
  melo: { <<: *sum, of: sectors_melo }
  sur: { <<: *sum, of: sectors_sur }
  gamma: { <<: *sum, of: sectors_gamma }

backtest: { from: 2011-12-31, to: 2020-12-31, every: year }

scoring:
  outturn: latest
  benchmark: ar3
  windows:
    to_2019: { to: 2019 }
