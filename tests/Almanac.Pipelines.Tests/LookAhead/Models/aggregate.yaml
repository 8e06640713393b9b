aggregate_parts: { type: regression, target: y, regressors: { y: [1] } }
aggregate_median: { type: aggregate, target: median(y + x), of: aggregate_parts, parts: y, rule: median }
aggregate_levels: { type: naive, target: level, rule: drift }
aggregate_sum: { type: aggregate, target: sum(level + x), of: aggregate_levels, parts: level }
