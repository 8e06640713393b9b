components_level: { type: components, target: y, trend: level, starts: 1 }
components_gap: { type: components, target: v, trend: drift, cycle: { ar: 2 }, unemployment: { series: g, lags: 1 }, starts: 1, refit: year }
components_seasons: { type: components, target: w1, trend: level, seasonal: { harmonics: 1 }, starts: 4 }
