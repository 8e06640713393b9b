# yaml-language-server: $schema=../config/pipeline.schema.json
name: us-nowcast
description: US GDP growth in the current quarter, from 20 monthly indicators in two New York Fed vintages.
schedule: { cron: "0 3 * * *", timezone: America/New_York }

sources:
  nyfed:
    path: data/nyfed/*.csv
    # Origins before the first vintage (29 June 2016) see it cut back, with each series as late as it was then.
    publication_lag: auto

variables:
  gdp: { formula: annualized(GDPC1), label: US GDP growth, measure: "% at an annual rate" }

sample: { from: 1993-01 }
horizon: 2

models:
  factor:
    type: factor
    label: Factor model
    target: gdp
    series:
      - gdp
      - diff(PAYEMS, JTSJOL, UNRATE, PERMIT, TCU)
      - pct(DGORDER, RSAFS, HOUST, HSN1F, INDPRO, DSPIC96, PCEC96)
      - pct(BOPTEXP, BOPTIMP, TTLCONS, BUSINV, WHLSLRIMSA, CPIAUCSL)
      - GACDISA066MSFRBNY
      - GACDFSA066MSFRBPHI
    factors: 1
    order: 2
    specific: { ar: 1 }
  ar2:
    type: regression
    label: AR(2)
    target: gdp
    regressors: { gdp: [1, 2] }

backtest: { from: 2007-01-31, every: month }

scoring: { outturn: latest, benchmark: ar2 }
