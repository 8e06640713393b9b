arima_fixed: { type: arima, target: y, order: [1, 0, 1] }
arima_automatic: { type: arima, target: v }
arima_seasonal: { type: arima, target: v, order: [0, 1, 1], seasonal: [0, 1, 1] }
arima_regressors: { type: arima, target: g, order: [1, 0, 0], regressors: { h: [0, 1] } }
