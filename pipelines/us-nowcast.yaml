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
  payrolls: { formula: diff(PAYEMS), label: Payroll employment }
  openings: { formula: diff(JTSJOL), label: Job openings }
  unemployment: { formula: diff(UNRATE), label: Unemployment rate }
  permits: { formula: diff(PERMIT), label: Building permits }
  capacity: { formula: diff(TCU), label: Capacity utilisation }
  orders: { formula: pct(DGORDER), label: Durable goods orders }
  retail: { formula: pct(RSAFS), label: Retail sales }
  starts: { formula: pct(HOUST), label: Housing starts }
  home_sales: { formula: pct(HSN1F), label: New home sales }
  production: { formula: pct(INDPRO), label: Industrial production }
  income: { formula: pct(DSPIC96), label: Real disposable income }
  spending: { formula: pct(PCEC96), label: Real consumer spending }
  exports: { formula: pct(BOPTEXP), label: Exports }
  imports: { formula: pct(BOPTIMP), label: Imports }
  construction: { formula: pct(TTLCONS), label: Construction spending }
  inventories: { formula: pct(BUSINV), label: Business inventories }
  wholesale: { formula: pct(WHLSLRIMSA), label: Wholesale inventories }
  prices: { formula: pct(CPIAUCSL), label: Consumer prices }
  new_york: { formula: GACDISA066MSFRBNY, label: New York manufacturing survey }
  philadelphia: { formula: GACDFSA066MSFRBPHI, label: Philadelphia manufacturing survey }

sample: { from: 1993-01 }
horizon: 2

models:
  factor:
    type: factor
    label: Factor model
    target: gdp
    series: [gdp, payrolls, openings, unemployment, permits, capacity, orders, retail, starts, home_sales, production,
      income, spending, exports, imports, construction, inventories, wholesale, prices, new_york, philadelphia]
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
