name: monthly-gdp
description: US GDP month by month, from quarterly GDP and two monthly indicators. The component `fitted` averages to each published quarter.

sources:
  nyfed:
    path: ../data/nyfed/*.csv

variables:
  production: { formula: 100 * log(INDPRO), label: Industrial production, measure: 100 × log }
  employment: { formula: 100 * log(PAYEMS), label: Payroll employment, measure: 100 × log }
  gdp: { formula: 100 * log(GDPC1), aggregation: average, label: Real GDP, measure: 100 × log }

horizon: 2

models:
  monthly:
    type: common_trends
    series: [production, employment, gdp]
    target: gdp
    trends: 3
    trend_order: 1
    order: 0
