name: us-yields
description: Peña and Poncela's comparison on four US yields, a factor model with a trend against a VMA(1) in differences.

sources:
  yields:
    # The Federal Reserve's monthly constant-maturity Treasury yields (release H.15), a column for each maturity.
    path: ${DATA:-data}/panels/us-yields.csv
    publication_lag: 0d

horizon: 30

models:
  factor:
    type: factor
    label: A trend and a factor
    series: &rates [R_3M, R_6M, R_1Y, R_2Y]
    trends: 1
    factors: 1
    specific: { ar: 1 }
    standardize: false
  vma:
    type: var
    label: VMA(1) in differences
    series: *rates
    differences: 1
    order: 0
    ma: 1
    intercept: false

backtest: { from: 1992-12-31, to: 2009-12-31, every: year }

scoring: { outturn: latest, benchmark: vma }
