system_simultaneous:
  type: system
  method: 3sls
  equations:
    g: { h: [0], g: [1] }
    h: { k: [0], h: [1] }
  scenarios: { high: { k: [1, 1] } }
  checks: false
system_errors:
  type: system
  equations:
    y: { x: [0], y: [1] }
  errors: { y: { ar: 1 } }
  paths: { x: [0, 0] }
  checks: false
