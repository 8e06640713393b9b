name: sales
schedule: { cron: "30 2 * * *" }
sources:
  data: { path: data/*.csv }
models:
  last: { type: naive, target: y, rule: last }
  mean: { type: naive, target: y, rule: mean }
backtest: { every: vintage }
