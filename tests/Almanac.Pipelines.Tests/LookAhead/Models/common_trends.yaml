common_trends_pair: { type: common_trends, series: [w1, w2], order: 0, starts: 1, scenarios: { flat: { w1: [100, 100] } } }
common_trends_mixed: { type: common_trends, series: [w3, v], target: v, trends: 2, order: 0, starts: 1, refit: year }
