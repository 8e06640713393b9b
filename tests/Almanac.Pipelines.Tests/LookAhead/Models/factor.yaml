factor_mixed:
  type: factor
  target: g
  series: [g, m1, m2, m3, m4, m5, m6]
  specific: { ar: 1 }
  outliers: 3
  starts: 1
  tolerance: 0.01
factor_blocks:
  type: factor
  target: [g, m1]
  series: [g, h, m1, m2, m3, m4]
  blocks: { global: { factors: 1 }, local: { series: [m3, m4] } }
  loading_lags: { m2: 1 }
  method: em
  iterations: 10
  refit: quarter
factor_trends:
  type: factor
  series: [w1, w2, w3]
  trends: auto
  factors: auto
  drift: true
  iterations: 20
factor_units:
  type: factor
  target: y
  series: [y, x, dlog(level)]
  method: two_step
