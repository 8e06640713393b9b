name: coincident-index
description: Stock and Watson's index of US activity from four monthly indicators, as in Kim and Nelson (1999), section 3.5.

sources:
  indicators:
    path: ${DATA:-data}/textbook/coincident.csv

horizon: 6

models:
  coincident:
    type: factor
    series:
      - 100 * dlog(ip, gmyxpq, mtq, lpnag)
    standardize: false
    order: 2
    specific: { ar: 2 }
    loading_lags: { lpnag: 3 }              # employment follows the cycle with a delay
    index: { like: dcoinc, base: 1970-01 }  # on the scale of the Department of Commerce's index
