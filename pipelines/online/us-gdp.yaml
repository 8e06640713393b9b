# yaml-language-server: $schema=../../config/pipeline.schema.json
# Its record, and how the design was chosen, are in docs/accuracy.md.
name: us-gdp
description: The first release of US GDP growth, nowcast from monthly indicators.
schedule: { cron: "30 2 * * *", timezone: America/New_York }

sources:
  md:
    path: ${DATA:-data}/fred-md/*.csv
    fred_md: { from: 2015-01 }
    hint: >-
      fetch the monthly vintages of FRED-MD from https://www.stlouisfed.org/research/economists/mccracken/fred-databases
      and unpack them there; those before 2015 come only in its archive of historical vintages
  rtdsm:
    path: ${DATA:-data}/rtdsm/routputMvQd.xlsx
    philadelphia_fed: routputMvQd.xlsx
    hint: fetch the monthly vintages of real output (ROUTPUT) from the Philadelphia Fed's Real-Time Data Set for Macroeconomists

variables:
  # Estimating on first releases aims the models at the figure that they are scored on.
  gdp: { formula: first_release(annualized(ROUTPUT)), label: GDP growth, measure: "% annualised, first release" }
  production: { formula: 100 * dlog(INDPRO), label: Industrial production }
  equipment: { formula: 100 * dlog(IPBUSEQ), label: Output of business equipment }
  jobs: { formula: 100 * dlog(PAYEMS), label: Payrolls }
  hours: { formula: 100 * dlog(USGOOD * CES0600000007), label: Hours in goods industries }
  claims: { formula: 100 * dlog(CLAIMSx), label: Initial claims }
  unemployment: { formula: diff(UNRATE), label: Unemployment rate }
  consumption: { formula: 100 * dlog(DPCERA3M086SBEA), label: Real consumption }
  retail: { formula: 100 * dlog(RETAILx / CPIAUCSL), label: Real retail sales }
  sales: { formula: 100 * dlog(CMRMTSPLx), label: Real business sales }
  income: { formula: 100 * dlog(W875RX1), label: Real income less transfers }
  orders: { formula: 100 * dlog(AMDMNOx), label: Durable goods orders }
  shipments: { formula: 100 * dlog(AMDMNOx - diff(AMDMUOx)), label: Durable goods shipments }
  inventories: { formula: 100 * dlog(BUSINVx), label: Business inventories, aggregation: sum }
  starts: { formula: 100 * dlog(HOUST), label: Housing starts }
  permits: { formula: 100 * dlog(PERMIT), label: Building permits }
  stocks: { formula: 100 * dlog(`S&P 500`), label: Share prices }
  spread: { formula: diff(BAA - GS10), label: Credit spread }
  money: { formula: 100 * dlog(M2REAL), label: Real money }
  prices: { formula: 100 * dlog(CPIAUCSL), label: Consumer prices }

sample: &sample { from: 1985, exclude: [2020] }
horizon: 2

# Every model goes on without a series that FRED-MD drops, unless it is under 'needs'.
models:
  headline: { type: calibrated, label: Headline, of: average, by: months_ahead, discount: 0.95 }
  average: { type: combination, label: Average of five, of: [var_bridge, factor_bridge, leading, spending, factors], target: gdp }

  # GDP grows with the change in stockbuilding, hence two quarters of inventories. The intercept follows trend growth.
  var_bridge: &bridge
    type: regression
    label: Bridge, months from the VAR
    target: gdp
    bridge: { production: [0], jobs: [0], retail: [0], shipments: [0], starts: [0], inventories: [0, 1] }
    inputs:
      { production: var_months, jobs: var_months, retail: var_months,
        shipments: var_months, starts: var_months, inventories: var_months }
    coefficients: &drift { drift: auto, only: intercept }
    outliers: 10
    needs: []
  factor_bridge:
    <<: *bridge
    label: Bridge, months from the factors
    inputs:
      { production: factor_months, jobs: factor_months, retail: factor_months,
        shipments: factor_months, starts: factor_months, inventories: factor_months }

  # These two regress straight on the newest months, with every past quarter cut at the same point.
  leading: &direct
    type: regression
    label: Leading indicators
    target: gdp
    bridge: { inventories: [1] }
    midas:
      <<: &newest
        moving_average(production, 3): [0]
        moving_average(jobs, 3): [0]
        moving_average(permits, 6): [0]
        moving_average(stocks, 6): [0]
      moving_average(retail, 3): [0]
      moving_average(claims, 3): [0]
    coefficients: *drift
    outliers: 10
    needs: []
  spending:
    <<: *direct
    label: Consumption and leading indicators
    bridge: { inventories: [1], consumption: [0] }
    midas: *newest
    needs: [consumption]

  # The window lets the mean of growth move.
  factors: &factors
    type: factor
    label: Four factors
    target: gdp
    series:
      [gdp, production, equipment, jobs, hours, claims, unemployment, consumption, retail, sales, income, orders, shipments,
       inventories, starts, permits, stocks, spread, money, prices,
       "dlog(RPI, IPFINAL, IPCONGD, IPMAT, IPMANSICS, ANDENOx, AMDMUOx)",
       "dlog(CE16OV, UEMP15OV, USCONS, MANEMP, SRVPRD, USTRADE, USWTRADE, USGOVT)",
       "diff(AWHMAN, AWOTMAN, ISRATIOx, UMCSENTx, GS1, GS10)"]
    factors: 4
    order: 2
    specific: { ar: 1 }
    method: two_step
    outliers: 10
    sample: { window: 15y, exclude: [2020] }

  # These forecast the months that the bridges lack.
  factor_months:
    <<: *factors
    label: Monthly factors
    target: &months [production, jobs, retail, shipments, starts, inventories]
    sample: *sample
    horizon: 8
  var_months:
    type: var
    label: Monthly Bayesian VAR
    target: *months
    series: [production, jobs, hours, claims, retail, shipments, inventories, starts, permits, stocks, spread, prices]
    order: 6
    prior: { tightness: 0.2, own_lag: 0 }
    outliers: 10
    checks: false
    horizon: 8

  ar2: { type: regression, label: AR(2) of first releases, target: gdp, regressors: { gdp: [1, 2] } }

backtest: { from: 2002-01-31, every: month }

scoring:
  outturn: first
  benchmark: ar2
  windows:
    before_2020: { from: 2002Q1, to: 2019Q4 }
    design: { from: 2002Q1, to: 2013Q4 }
    held_out: { from: 2014Q1, to: 2019Q4 }
